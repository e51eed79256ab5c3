import { RuntimeTypeModel } from 'protocontract';

// Classes that cannot be annotated, such as those of another package.
class Shape {
  id = 0;
}
class Circle extends Shape {
  radius = 0;
}

const model = RuntimeTypeModel.create();
model.add(Shape, false).add(1, 'id', 'int32').addSubType(10, Circle);
model.add(Circle, false).add(1, 'radius', 'float');

const bytes = model.serialize(Object.assign(new Circle(), { id: 7, radius: 1.5 }));
console.log(bytes);
console.log(model.deserialize(Shape, bytes));
