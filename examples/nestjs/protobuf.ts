// Lets every HTTP controller take and give protobuf beside JSON. Copy this file into your app.
import {
  BadRequestException,
  StreamableFile,
  type NestInterceptor,
  type PipeTransform,
} from '@nestjs/common';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Request, Response } from 'express';
import { DeserializeError, Serializer } from 'protocontract';
import { map } from 'rxjs';

export const PROTOBUF = 'application/x-protobuf';

const readBody: PipeTransform = {
  transform(body, { type, metatype }) {
    if (type !== 'body' || !metatype || !Buffer.isBuffer(body)) return body;
    try {
      return Serializer.deserialize(metatype, body);
    } catch (error) {
      throw error instanceof DeserializeError ? new BadRequestException(error.message) : error;
    }
  },
};

const writeResult: NestInterceptor = {
  intercept(context, next) {
    if (context.getType() !== 'http') return next.handle();
    const http = context.switchToHttp();
    http.getResponse<Response>().vary('accept');
    if (http.getRequest<Request>().accepts('json', PROTOBUF) !== PROTOBUF) return next.handle();
    const write = (result: object) =>
      new StreamableFile(Serializer.serialize(result), { type: PROTOBUF });
    return next.handle().pipe(map((result) => result && write(result)));
  },
};

/** Call this before adding a ValidationPipe, which must see the message and not its bytes. */
export function useProtobuf(app: NestExpressApplication): void {
  app.useBodyParser('raw', { type: PROTOBUF });
  app.useGlobalPipes(readBody).useGlobalInterceptors(writeResult);
}
