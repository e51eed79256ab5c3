import { status } from '@grpc/grpc-js';
import { Body, Controller, Module, Post, UsePipes, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GrpcMethod, RpcException, Transport, type GrpcOptions } from '@nestjs/microservices';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { packageDefinitionOf } from 'protocontract/grpc';
import { of } from 'rxjs';
import { useProtobuf } from './protobuf.js';
import { User, Users } from './users.js';

@Controller('users')
class HttpController {
  @Post()
  echo(@Body() user: User): User {
    return user;
  }
}

const validateRpc = new ValidationPipe({
  exceptionFactory: (errors) =>
    new RpcException({
      code: status.INVALID_ARGUMENT,
      message: errors.flatMap((error) => Object.values(error.constraints ?? {})).join(', '),
    }),
});

@Controller()
@UsePipes(validateRpc)
class GrpcController {
  @GrpcMethod('Users', 'Echo')
  echo(user: User): User {
    return user;
  }

  @GrpcMethod('Users')
  birthdays({ age }: User) {
    return of({ age: age + 1 }, { age: age + 2 });
  }
}

@Module({ controllers: [HttpController, GrpcController] })
class AppModule {}

/** The same options serve and call the service. */
export const grpcAt = (url: string): GrpcOptions => ({
  transport: Transport.GRPC,
  options: { url, package: 'shop', packageDefinition: packageDefinitionOf(Users) },
});

export async function start(grpcUrl: string): Promise<NestExpressApplication> {
  const app = await NestFactory.create<NestExpressApplication>(AppModule, { logger: ['error'] });
  app.connectMicroservice(grpcAt(grpcUrl));
  useProtobuf(app);
  app.useGlobalPipes(new ValidationPipe());
  await app.startAllMicroservices();
  await app.listen(0, '127.0.0.1');
  return app;
}
