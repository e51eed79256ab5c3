import { IsEmail, Min } from 'class-validator';
import { ProtoContract, ProtoMember } from 'protocontract';
import { defineService, serverStreaming, unary } from 'protocontract/service';

@ProtoContract()
export class User {
  @ProtoMember(1, 'int32') @Min(0) age: number = 0;
  @ProtoMember(2) @IsEmail() email: string = '';
  @ProtoMember(3) joined?: Date;
}

export const Users = defineService('shop.Users', {
  echo: unary(User, User),
  birthdays: serverStreaming(User, User),
});
