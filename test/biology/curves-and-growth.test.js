import { expect, test } from 'vitest';
import { ageingError, lengthAtAge, lengthCvAtAge, selectivityAtAge } from '../../src/biology/schedules.js';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));

test('a double exponential passes through its three points, and is geometric between them', () => {
  const curve = { curve: 'double_exponential', x0: 4, x1: 2, x2: 8, y0: 0.1, y1: 0.4, y2: 0.9 };
  expect(selectivityAtAge(curve, [1, 2, 3, 4, 6, 8, 9])).toEqual(closeTo([0.8, 0.4, 0.2, 0.1, 0.3, 0.9, 0.9]));
});

test('an inverse logistic falls to a half and then to 0.05', () => {
  expect(selectivityAtAge({ curve: 'inverse_logistic', a50: 5, ato95: 2 }, [3, 5, 7])).toEqual(
    closeTo([0.95, 0.5, 0.05]),
  );
});

test('a listed curve holds its ends, and shifts along straight lines', () => {
  const curve = { curve: 'listed', by_age: [0.2, 0.4, 1] };
  expect(selectivityAtAge(curve, [1, 2, 3, 4])).toEqual(closeTo([0.2, 0.4, 1, 1]));
  expect(selectivityAtAge(curve, [1, 2, 3, 4], 0.5)).toEqual(closeTo([0.2, 0.3, 0.7, 1]));
});

test.each([
  [0, 1, 50],
  [0, 0, 40],
  [0, 2, Math.sqrt((20 ** 2 + 80 ** 2) / 2)],
  [Math.LN2 / 2, 1, 60],
])("Schnute's curve with a of %f and b of %f", (a, b, middle) => {
  expect(lengthAtAge({ y1_cm: 20, y2_cm: 80, tau1: 1, tau2: 5, a, b, cv: 0.1 }, [1, 3, 5])).toEqual(
    closeTo([20, middle, 80]),
  );
});

test('the CV of length runs from first to last, in length or in age', () => {
  const growth = { lengths_cm: [10, 40, 50], cv: 0.2, cv_last: 0.1 };
  expect(lengthCvAtAge(growth, [1, 2, 3])).toEqual(closeTo([0.2, 0.125, 0.1]));
  expect(lengthCvAtAge({ ...growth, cv_by: 'age' }, [1, 2, 3])).toEqual(closeTo([0.2, 0.15, 0.1]));
});

test('fish below an age are read exactly, and older ones may still be read as that young', () => {
  const [young, older] = ageingError([3, 4, 5], 0.125, 4);
  expect(young).toEqual([1, 0, 0]);
  expect(older).toEqual(closeTo([0.1586552539, 0.6826894921, 0.1586552539]));
});
