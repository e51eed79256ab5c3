import { ProtoContract, ProtoMember } from 'protocontract';

@ProtoContract()
export class OrderLine {
  @ProtoMember(1, 'int32') order = 0;
  @ProtoMember(2, 'int32') product = 0;
  @ProtoMember(3, 'decimal') unitPrice = '0';
  @ProtoMember(4, 'sint32') quantity = 0;
  @ProtoMember(5, 'float') discount = 0;
}

@ProtoContract()
export class Order {
  @ProtoMember(1, 'int32') id = 0;
  @ProtoMember(2, 'string') customer?: string;
  @ProtoMember(3, 'int32', { optional: true }) employee?: number;
  @ProtoMember(4, 'datetime', { optional: true }) ordered?: Date;
  @ProtoMember(5, 'datetime', { optional: true }) required?: Date;
  @ProtoMember(6, 'datetime', { optional: true }) shipped?: Date;
  @ProtoMember(7, 'int32', { optional: true }) shipVia?: number;
  @ProtoMember(8, 'decimal', { optional: true }) freight?: string;
  @ProtoMember(9, 'string') shipName?: string;
  @ProtoMember(10, 'string') shipAddress?: string;
  @ProtoMember(11, 'string') shipCity?: string;
  @ProtoMember(12, 'string') shipRegion?: string;
  @ProtoMember(13, 'string') shipPostalCode?: string;
  @ProtoMember(14, 'string') shipCountry?: string;
  @ProtoMember(15, [OrderLine]) lines: OrderLine[] = [];
}

@ProtoContract()
export class Database {
  @ProtoMember(1, [Order]) orders: Order[] = [];
}
