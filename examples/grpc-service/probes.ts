// Enough of the standard health and reflection protocols to ask what a load balancer and grpcurl ask.
import type { Client } from '@grpc/grpc-js';
import { ProtoContract, ProtoMember } from 'protocontract';
import { createClient } from 'protocontract/grpc';
import { defineService, duplexStreaming, Empty, unary } from 'protocontract/service';

@ProtoContract()
class HealthReply {
  @ProtoMember(1, 'int32') status = 0;
}

@ProtoContract()
class Named {
  @ProtoMember(1, 'string') name = '';
}

@ProtoContract()
class Services {
  @ProtoMember(1, [Named]) all: Named[] = [];
}

@ProtoContract()
class Question {
  @ProtoMember(7, 'string') listServices = '';
}

@ProtoContract()
class Answer {
  @ProtoMember(6, Services) services?: Services;
}

const Health = defineService('grpc.health.v1.Health', { check: unary(Empty, HealthReply) });
const Reflection = defineService('grpc.reflection.v1.ServerReflection', {
  serverReflectionInfo: duplexStreaming(Question, Answer),
});

export async function isServing(connection: Client) {
  return (await createClient(Health, connection).check()).status === 1;
}

export async function listServices(connection: Client) {
  const answers = createClient(Reflection, connection).serverReflectionInfo([
    { listServices: '*' },
  ]);
  for await (const { services } of answers) return services?.all.map(({ name }) => name);
}
