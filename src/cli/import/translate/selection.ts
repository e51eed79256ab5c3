import { checkFieldNumber } from '../../../plan/validate.js';
import { UsageError } from '../../command.js';
import {
  losesZeroInMap,
  shapesIn,
  wireOf,
  type Contract,
  type Description,
  type Enumeration,
  type Member,
  type MemberKey,
  type Operation,
  type Service,
  type TypeName,
  type UnboundMethod,
  type WireShape,
} from '../description.js';
import type { Finding } from '../report.js';

/** Why something stays behind. What the user has excluded is no loss. */
type Obstacle = Omit<Finding, 'subject'>;

/** A contract without the members and subtypes that stay behind. */
export interface Carried extends Contract {
  readonly leftOut: readonly Finding[];
  /** The subtypes that stay behind, at any depth. This class carries their values, as unknown fields. */
  readonly leftOutSubTypes: readonly string[];
}

/** Whether the class has no instances. One that lacks a subtype has, since it reads that subtype's values. */
export const isAbstract = (contract: Carried): boolean =>
  contract.isAbstract && contract.leftOutSubTypes.length === 0;

const loss = (reason: string): Obstacle => ({ reason, isLoss: true });

const UNBOUND = 'protobuf-net.Grpc does not bind it';

/** Whether an argument of `--exclude` is a name, or the namespace or the type that holds it. */
export function covers(prefix: string, name: string): boolean {
  const [start, whole] = [prefix, `${name}.`].map((text) => text.replaceAll(' ', ''));
  return whole.startsWith(`${start}.`) || whole.startsWith(`${start}<`);
}

/** All that can be excluded, even where another exclusion already hides it. */
function namesIn({ roots, contracts, enums, services, unusedGenerics }: Description): string[] {
  const within = (id: string, names: readonly string[]): string[] =>
    names.map((name) => `${id}.${name}`);
  const nameOf = ({ name }: { name: string }): string => name;
  return [
    ...[...roots, ...contracts, ...enums, ...services].map(({ id }) => id),
    ...unusedGenerics,
    ...contracts.flatMap(({ id, members }) => within(id, members.map(nameOf))),
    ...services.flatMap(({ id, operations, unboundMethods }) =>
      within(id, [...operations, ...unboundMethods].map(nameOf)),
    ),
  ];
}

/** Decides what is carried over, and says why the rest is not. */
export class Selection {
  readonly contracts = new Map<string, Carried>();
  readonly enums = new Map<string, Enumeration>();
  readonly services: Service[] = [];
  /** The types that travel as a surrogate which has a name of its own, each with that surrogate. */
  readonly surrogates = new Map<string, { name: TypeName; surrogate: string }>();
  readonly findings: Finding[] = [];
  private readonly allContracts: ReadonlyMap<string, Contract>;
  private readonly allEnums: ReadonlyMap<string, Enumeration>;
  private readonly reached = new Set<string>();
  private readonly reported = new Set<string>();

  constructor(
    description: Description,
    private readonly excluded: readonly string[],
  ) {
    this.allContracts = new Map(description.contracts.map((each) => [each.id, each]));
    this.allEnums = new Map(description.enums.map((each) => [each.id, each]));
    for (const { id, shape } of description.roots) this.addRoot(id, shape);
    for (const service of description.services) this.addService(service);
    // A Set's iterator also visits what is added on the way.
    for (const id of this.reached) this.addContract(this.allContracts.get(id)!);
    for (const id of description.unusedGenerics.filter((each) => !this.isExcluded(each))) {
      this.note(id, 'nothing gives it type arguments. Name the closed types with --type');
    }
    const names = namesIn(description);
    const unused = excluded.find((prefix) => !names.some((name) => covers(prefix, name)));
    if (unused !== undefined) {
      throw new UsageError(`--exclude ${unused} matches nothing. Give the full C# name`);
    }
  }

  note(subject: string, reason: string): void {
    this.findings.push({ subject, reason, isLoss: false });
  }

  /** Undefined if it stays behind. */
  member({ owner, number }: MemberKey): Member | undefined {
    return this.contracts.get(owner)!.members.find((member) => member.number === number);
  }

  private isExcluded(name: string): boolean {
    return this.excluded.some((prefix) => covers(prefix, name));
  }

  /** Reports what stays behind, unless the user has asked for that. */
  private leaveOut(subject: string, obstacle: Obstacle | undefined): Finding | undefined {
    if (this.isExcluded(subject)) return { subject, reason: 'it is excluded', isLoss: false };
    const finding = obstacle && { subject, ...obstacle };
    const isNew = !this.reported.has(subject);
    if (finding) this.reported.add(subject);
    if (finding && isNew) this.findings.push(finding);
    return finding;
  }

  private obstacleOf(id: string): Obstacle | undefined {
    if (this.isExcluded(id)) return { reason: `${id} is excluded`, isLoss: false };
    const { customSerializer, refusal, base } = this.allContracts.get(id) ?? {};
    if (customSerializer) return loss(`${id} has a hand-written serializer, ${customSerializer}`);
    if (refusal) return loss(`protobuf-net refuses ${id}: ${refusal}`);
    if (base === undefined) return undefined;
    const link = this.allContracts.get(base)!.subTypes.find((each) => each.id === id);
    return this.obstacleOf(base) ?? (link && obstacleInNumber(link.number));
  }

  private obstacleIn(shape: WireShape | undefined): Obstacle | undefined {
    for (const part of shape ? shapesIn(shape) : []) {
      if (part.kind === 'unsupported') return loss(part.reason);
      if ((part.kind === 'list' || part.kind === 'set') && 'item' in part.item) {
        return loss('protobuf-net cannot write a collection of collections');
      }
      const obstacle = 'id' in part ? this.obstacleOf(part.id) : undefined;
      if (obstacle) return obstacle;
    }
    return undefined;
  }

  private reach(shape: WireShape | undefined): void {
    for (const part of shape ? shapesIn(shape) : []) {
      if (part.kind === 'contract') this.reached.add(part.id);
      if (part.kind === 'enum') this.enums.set(part.id, this.allEnums.get(part.id)!);
      if (part.kind !== 'surrogate' || !part.name) continue;
      const wire = wireOf(part);
      if ('id' in wire) {
        this.surrogates.set(JSON.stringify(part.name), { name: part.name, surrogate: wire.id });
      }
    }
  }

  private addRoot(id: string, shape: WireShape): void {
    if (this.leaveOut(id, this.obstacleIn(shape))) return;
    this.reach(shape);
    const wire = wireOf(shape);
    if ('id' in wire) return;
    const form = wire.kind === 'scalar' ? wire.scalar : wire.kind;
    const how = wire === shape ? 'a plain' : 'its surrogate, a plain';
    this.note(id, `it has no class, since protobuf-net writes it as ${how} ${form}`);
  }

  private whyUnbound({ messages }: UnboundMethod): Obstacle {
    for (const { id, shape } of messages) {
      const obstacle = this.obstacleIn(shape);
      if (obstacle?.isLoss) {
        return loss(`${UNBOUND}, because of its message ${id}: ${obstacle.reason}`);
      }
    }
    return loss(
      `${UNBOUND}. It takes methods with at most one request, whose messages are classes that the model can write`,
    );
  }

  private addService(service: Service): void {
    const { id, refusal } = service;
    if (this.leaveOut(id, refusal === undefined ? undefined : loss(refusal))) return;
    const gaps = new Map(service.unboundMethods.map((each) => [each.name, this.whyUnbound(each)]));
    for (const name of service.unboundInterfaces) {
      this.note(id, `the methods of ${name} are not served, since that has no [SubService]`);
    }
    const operations = new Map<string, Operation>();
    for (const operation of service.operations) {
      const { name, wireName, request, response } = operation;
      const isOverloaded =
        gaps.has(name) ||
        service.operations.some((each) => each !== operation && each.name === name);
      if (!isOverloaded && this.isExcluded(`${id}.${name}`)) continue;
      // `Find` and `FindAsync` are one method on the wire.
      const twin = operations.get(wireName);
      if (twin && signatureOf(twin) === signatureOf(operation)) continue;
      const obstacle = twin
        ? loss(`another method has its wire name, ${wireName}`)
        : (this.obstacleIn(request) ?? this.obstacleIn(response));
      if (obstacle) gaps.set(name, obstacle);
      else operations.set(wireName, operation);
    }
    for (const [name, obstacle] of gaps) this.leaveOut(`${id}.${name}`, obstacle);
    // Excluding a name accepts the gap in one overload, and keeps the other.
    const kept = [...operations.values()].filter(
      ({ name }) => gaps.has(name) || !this.isExcluded(`${id}.${name}`),
    );
    for (const { request, response } of kept) {
      this.reach(request);
      this.reach(response);
    }
    this.services.push({ ...service, operations: kept });
  }

  private addContract(contract: Contract): void {
    const { id, base } = contract;
    const leftOut: Finding[] = [];
    const carries = (finding: Finding | undefined): boolean => {
      if (finding) leftOut.push(finding);
      return !finding;
    };
    const obstacleOf = (member: Member): Obstacle | undefined =>
      obstacleInNumber(member.number) ?? obstacleInOptions(member) ?? this.obstacleIn(member.shape);
    const members = contract.members.filter((member) =>
      carries(this.leaveOut(`${id}.${member.name}`, obstacleOf(member))),
    );
    const subTypes = contract.subTypes.filter((link) =>
      carries(this.leaveOut(link.id, this.obstacleOf(link.id))),
    );
    if (base !== undefined) this.reached.add(base);
    for (const link of subTypes) this.reached.add(link.id);
    for (const { shape } of members) this.reach(shape);
    const familyOf = (link: { id: string }): string[] => [
      link.id,
      ...this.allContracts.get(link.id)!.subTypes.flatMap(familyOf),
    ];
    const leftOutSubTypes = contract.subTypes
      .filter((link) => !subTypes.includes(link))
      .flatMap(familyOf);
    this.contracts.set(id, { ...contract, members, subTypes, leftOut, leftOutSubTypes });
  }
}

function obstacleInNumber(number: number): Obstacle | undefined {
  try {
    return void checkFieldNumber('', number);
  } catch {
    return loss(`Protocol Buffers does not allow the field number ${number}`);
  }
}

function obstacleInOptions({
  shape,
  valueWrapper,
  tracksReferences,
}: Member): Obstacle | undefined {
  if (tracksReferences) {
    return loss('AsReference and DynamicType have no counterpart here, nor in protobuf-net 3');
  }
  if (shape.kind !== 'map' || !valueWrapper) return undefined;
  if ('item' in shape.item)
    return loss('protobuf-net cannot write a null-wrapped collection in a dictionary');
  if (shape.item.canBeNull || !losesZeroInMap(shape.item)) return undefined;
  return loss('its values cannot be null, and under [NullWrappedValue] a 0 is written as a null');
}

function signatureOf({ kind, request, response }: Operation): string {
  return JSON.stringify([kind, request, response], (key, value) =>
    key === 'isNeverNull' ? undefined : value,
  );
}
