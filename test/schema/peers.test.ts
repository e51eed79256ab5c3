import { fromBinary, fromJson, toBinary, toJson, type JsonValue } from '@bufbuild/protobuf';
import { RuntimeTypeModel } from 'protocontract';
import { getProto } from 'protocontract/schema';
import { describeBackEnds } from '../support/back-ends';
import { holderOf } from '../support/holder';
import { compileWithBuf, loadWithProtobufJs } from './peers';
import { SHAPES, type Shape } from './shapes';

const SYNTAXES = ['proto3', 'proto2', 'edition2023'] as const;

const shapesOf = (syntax: string) =>
  SHAPES.filter(({ beyondProto3, editionsOnly }) =>
    syntax === 'proto3' ? !beyondProto3 : syntax !== 'proto2' || !editionsOnly,
  );

const nameOf = (shape: Shape) => `Shape${SHAPES.indexOf(shape)}`;

const contractOf = (model: RuntimeTypeModel, shape: Shape) =>
  holderOf(model, shape.type, shape.options, { name: nameOf(shape) }).Holder;

let registry: ReturnType<typeof compileWithBuf>;
let root: ReturnType<typeof loadWithProtobufJs>;

const suitsProtobufJs = (shape: Shape, syntax: string) =>
  syntax !== 'proto2' || !shape.oneofInGroup;

function schemasFor(suits: (shape: Shape, syntax: string) => boolean) {
  const model = RuntimeTypeModel.create();
  const schemas = {};
  for (const syntax of SYNTAXES) {
    const shapes = shapesOf(syntax).filter((shape) => suits(shape, syntax));
    const types = shapes.map((shape) => contractOf(model, shape));
    schemas[`${syntax}.proto`] = getProto(types, { model, syntax, package: syntax });
  }
  return schemas;
}

beforeAll(() => {
  registry = compileWithBuf(schemasFor(() => true));
  root = loadWithProtobufJs(schemasFor(suitsProtobufJs));
});

describeBackEnds('peers that have only the schema', (createModel) => {
  describe.each(SYNTAXES)('%s', (syntax) => {
    describe.each(shapesOf(syntax))('$title', (shape) => {
      const model = createModel();
      const Holder = contractOf(model, shape);
      const original = Object.assign(new Holder(), { value: shape.value });
      const fullName = `${syntax}.${nameOf(shape)}`;
      // A proto2 group is the lowercase of its name.
      const text = JSON.stringify({ value: shape.json });
      const json: JsonValue = JSON.parse(
        syntax === 'proto2' ? text.replace('"Dog"', '"dog"') : text,
      );

      test('@bufbuild/protobuf reads our bytes, and we read its', () => {
        const schema = registry.getMessage(fullName)!;
        expect(toJson(schema, fromBinary(schema, model.serialize(original)))).toEqual(json);
        const theirs = toBinary(schema, fromJson(schema, json));
        expect(model.deserialize(Holder, theirs)).toEqual(original);
      });

      if (!suitsProtobufJs(shape, syntax)) return;
      test('protobuf.js reads our bytes, and we read its', () => {
        const type = root.lookupType(fullName);
        // Through JSON text, nothing survives that the schema did not explain.
        const read = JSON.stringify(type.decode(model.serialize(original)));
        const theirs = type.encode(type.fromObject(JSON.parse(read))).finish();
        expect(model.deserialize(Holder, theirs)).toEqual(original);
      });
    });

    test.each(shapesOf(syntax).filter(({ title }) => /^(a list|a packed list)$/.test(title)))(
      'both peers pack $title as we do',
      (shape) => {
        const expected = shape.options?.isPacked ? '0a020001' : '08000801';
        const fullName = `${syntax}.${nameOf(shape)}`;
        const schema = registry.getMessage(fullName)!;
        const model = createModel();
        const value = { value: shape.json as number[] };
        for (const bytes of [
          model.for(contractOf(model, shape)).serialize(value),
          toBinary(schema, fromJson(schema, value)),
          root.lookupType(fullName).encode(value).finish(),
        ]) {
          expect(Buffer.from(bytes).toString('hex')).toBe(expected);
        }
      },
    );
  });
});
