import { Catch } from '@nestjs/common';
import { RpcError, statusOf } from 'protocontract/grpc';
import { throwError } from 'rxjs';

/** Without it, Nest takes an RpcError for a failure of the handler, and answers UNKNOWN. */
@Catch(RpcError)
export class RpcErrorFilter {
  catch(error: RpcError) {
    return throwError(() => statusOf(error));
  }
}
