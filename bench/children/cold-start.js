const pattern = (step) => ({
  x: new Float64Array(400).map((_, i) => (i * step) % 1),
  y: new Float64Array(400).map((_, i) => (i * step * step) % 1),
});
const [a, b] = [pattern(0.7549), pattern(0.6823)];

const start = performance.now();
const { compare } = await import("akme");
compare(a, b, { window: [0, 0, 1, 1] });
const milliseconds = performance.now() - start;
console.log(milliseconds);
