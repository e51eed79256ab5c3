import { status } from '@grpc/grpc-js';
import {
  Body,
  Controller,
  Module,
  Post,
  UseFilters,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GrpcMethod, Transport, type GrpcOptions } from '@nestjs/microservices';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { create } from 'protocontract';
import { packageDefinitionOf, richError, RpcError } from 'protocontract/grpc';
import { BadRequest } from 'protocontract/service';
import { map, of } from 'rxjs';
import { useProtobuf } from './protobuf.js';
import { RpcErrorFilter } from './rpc-error-filter.js';
import { User, Users } from './users.js';

@Controller('users')
class HttpController {
  @Post()
  echo(@Body() user: User): User {
    return user;
  }
}

const validateRpc = new ValidationPipe({
  exceptionFactory(errors) {
    const fieldViolations = errors.flatMap(({ property: field, constraints = {} }) =>
      Object.values(constraints).map((description) => ({ field, description })),
    );
    return richError(status.INVALID_ARGUMENT, 'Not valid', [
      create(BadRequest, { fieldViolations }),
    ]);
  },
});

@Controller()
@UseFilters(RpcErrorFilter)
@UsePipes(validateRpc)
class GrpcController {
  @GrpcMethod('Users', 'Echo')
  echo(user: User): User {
    return user;
  }

  @GrpcMethod('Users')
  birthdays({ age }: User) {
    return of(age + 1, age + 2).pipe(
      map((age) => {
        if (age === 150) throw new RpcError(status.OUT_OF_RANGE, 'Nobody gets that old');
        return { age };
      }),
    );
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
