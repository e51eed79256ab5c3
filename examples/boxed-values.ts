import { objectOf, ProtoContract, ProtoMember, Serializer, type Boxed } from 'protocontract';

@ProtoContract()
class Row {
  // Each cell keeps its kind, and a null keeps its place.
  @ProtoMember(1, ['object']) cells: Boxed[] = [];
  // A layout of your own, to match a wrapper class that exists in C#.
  @ProtoMember(2, objectOf({ 1: 'int32', 2: 'string' })) key: number | string | null = null;
}

const row = new Row();
row.cells = [8, 0.5, 'a', null, true, 8n];
row.key = 'first';
console.log(Serializer.deepClone(row));
