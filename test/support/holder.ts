import type { ContractOptions, MemberOptions, RuntimeTypeModel } from 'protocontract';
import { fromHex, toHex } from './bytes';

/** A contract named Holder whose one member, `value`, is field 1. */
export function holderOf(
  model: RuntimeTypeModel,
  type,
  options?: MemberOptions,
  contract?: ContractOptions,
) {
  class Holder {
    declare value;
  }
  model.add(Holder, false, contract).add(1, 'value', type, options);
  return {
    Holder,
    write: (value) => toHex(model.serialize(Object.assign(new Holder(), { value }))),
    read: (hex: string) => model.deserialize(Holder, fromHex(hex)).value,
  };
}
