import { enumOf, mapOf, ProtoContract, ProtoMember, Serializer } from 'protocontract';

enum Status {
  Open,
  Paid,
}

@ProtoContract()
class Invoice {
  @ProtoMember(1, 'int64') id = 0n;
  @ProtoMember(2, enumOf(Status)) status = Status.Open;
  @ProtoMember(3, 'decimal') total = '0';
  @ProtoMember(4, 'datetime', { optional: true }) paid?: Date;
  @ProtoMember(5, mapOf('string', 'int32')) quantities = new Map<string, number>();
}

const invoice = new Invoice();
invoice.id = 9007199254740993n;
invoice.status = Status.Paid;
invoice.total = '19.90';
invoice.paid = new Date('2024-02-29');
invoice.quantities.set('tea', 2);

console.log(Serializer.deserialize(Invoice, Serializer.serialize(invoice)));
