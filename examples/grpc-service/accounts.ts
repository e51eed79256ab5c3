// What the server and its clients share.
import { ProtoContract, ProtoMember } from 'protocontract';
import { defineService, Empty, unary } from 'protocontract/service';

@ProtoContract()
export class Profile {
  @ProtoMember(1, 'string') user = '';
  @ProtoMember(2, 'string') email = '';
}

export const Accounts = defineService('Example.Accounts', {
  profile: unary(Empty, Profile),
  changeEmail: unary(Profile, Profile),
});
