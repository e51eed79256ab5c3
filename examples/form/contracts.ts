// The page and the server share this file.
import { ProtoContract, ProtoMember } from 'protocontract';
import { defineService, unary } from 'protocontract/service';
import { z } from 'zod';

@ProtoContract({
  validate: z.object({
    email: z.email('Give an address with an @.'),
    boxes: z.number().min(1, 'Order at least one.'),
  }),
})
export class Order {
  @ProtoMember(1, 'string') email = '';
  @ProtoMember(2, 'int32') boxes = 0;
}

export const Orders = defineService('Shop.Orders', { place: unary(Order, 'string') });
