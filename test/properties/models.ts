// Random models over the whole space of parts. A recipe is plain numbers, so that it can be built in any units.
import fc from "fast-check";
import * as s from "../../lib";

/** Evenly spread on a log scale; fc.double would crowd the ends. */
const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1000 })).map((i) => low * (high / low) ** (i / 1000));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });

const law = (low, high) =>
  fc.record({
    family: fc.constantFrom(
      "normal",
      "normal",
      "normal",
      "constant",
      "gamma",
      "lognormal",
      "weibull",
      "truncated",
      "ig",
      "exponential",
    ),
    mean: between(low, high),
    spread: between(0.03, 0.6),
  });

const wear = fc.record({
  kind: fc.constantFrom("linear", "linear", "linear", "power", "log", "wiener", "gamma", "ig"),
  pace: law(0.3, 2),
  noise: between(0.003, 0.5),
  exponent: fc.oneof(fc.constant(1), between(0.5, 2)),
});

const component = fc.record({
  wear,
  initial: fc.constantFrom(0, 0, 0.2),
  damage: maybe(law(0.02, 0.4)),
  byMagnitude: rarely(between(0.05, 0.5)),
  acceleration: rarely(between(0.01, 0.3)),
  later: maybe(
    fc.record({
      by: fc.constantFrom("shocks", "level"),
      stages: fc.array(fc.record({ wear: fc.option(wear, { nil: undefined }), hardThreshold: rarely(between(1, 2)) }), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
  ),
});

const shocks = fc.record({
  arrivals: fc.constantFrom("poisson", "poisson", "poisson", "growing", "fading", "erlang"),
  rate: between(0.2, 8),
  magnitude: law(0.6, 1.2),
  rules: fc.uniqueArray(fc.constantFrom("extreme", "extreme", "cumulative", "run", "m", "delta"), { maxLength: 2 }),
});

const anyRecipe = fc.record({
  shocks: fc.option(shocks, { nil: undefined }),
  components: fc.oneof(
    { weight: 3, arbitrary: fc.tuple(component) },
    {
      weight: 1,
      arbitrary: fc.array(
        component.map((each) => ({ ...each, later: undefined })),
        { minLength: 2, maxLength: 3 },
      ),
    },
  ),
  needed: fc.integer({ min: 1, max: 3 }),
});

/** Stages have solvers only for some laws and shocks, which a blind draw would seldom combine. */
function withSolvableStages(recipe) {
  const [{ wear, damage, later, initial }] = recipe.components;
  if (!later) return recipe;
  const asNormal = (law) => law && { ...law, family: "normal", spread: law.spread / 2 };
  const asGaussian = (law) =>
    law && { ...law, kind: law.kind === "wiener" ? "wiener" : "linear", pace: asNormal(law.pace), exponent: 1 };
  const byLevel = later.by === "level";
  const stages = later.stages.map((stage) => ({
    wear: asGaussian(stage.wear),
    hardThreshold: byLevel ? stage.hardThreshold : undefined,
  }));
  return {
    ...recipe,
    shocks: byLevel && recipe.shocks ? { ...recipe.shocks, arrivals: "poisson", rules: ["extreme"] } : recipe.shocks,
    components: [
      { initial, wear: asGaussian(wear), damage: byLevel ? damage : asNormal(damage), later: { ...later, stages } },
    ],
  };
}

export const recipes = fc.oneof(
  { weight: 1, arbitrary: anyRecipe },
  { weight: 3, arbitrary: anyRecipe.map(withSolvableStages) },
);

function buildLaw({ family, mean: size, spread }, unit) {
  const mean = size * unit;
  const shape = spread ** -2;
  return {
    normal: () => s.normal({ mean, sd: spread * mean }),
    constant: () => s.constant({ value: mean }),
    gamma: () => s.gamma({ shape, scale: mean / shape }),
    lognormal: () => s.lognormal({ logMean: Math.log(mean), logSd: spread }),
    weibull: () => s.weibull({ shape: 1 / spread, scale: mean }),
    truncated: () => s.truncatedNormal({ mu: mean, sigma: spread * mean, lower: 0 }),
    ig: () => s.inverseGaussian({ mean, shape: mean * shape }),
    exponential: () => s.exponential({ rate: 1 / mean }),
  }[family]();
}

function buildWear({ kind, pace, noise, exponent }, { time, length }) {
  const clock = time ** exponent;
  const [meanRate, varianceRate] = [(pace.mean * length) / clock, (noise * length) ** 2 / clock];
  return {
    linear: () => s.linearPath({ rate: buildLaw(pace, length / time) }),
    power: () => s.powerPath({ coefficient: buildLaw(pace, length / clock), exponent }),
    log: () => s.logarithmicPath({ coefficient: buildLaw(pace, length) }),
    wiener: () =>
      s.wienerProcess({ drift: buildLaw(pace, length / clock), diffusion: Math.sqrt(varianceRate), exponent }),
    gamma: () => s.gammaProcess({ shapeRate: meanRate ** 2 / varianceRate, scale: varianceRate / meanRate, exponent }),
    ig: () => s.inverseGaussianProcess({ meanRate, shape: meanRate ** 3 / varianceRate, exponent }),
  }[kind]();
}

function buildComponent({ wear, initial, damage, byMagnitude, acceleration, later }, hasShocks, units) {
  const { length, force, headroom } = units;
  const stages = (later?.stages ?? []).map((stage, i) => ({
    from: later.by === "shocks" ? { shocks: i + 1 } : { level: (0.4 + 0.17 * i) * length },
    wear: stage.wear && buildWear(stage.wear, units),
    hardThreshold: hasShocks ? stage.hardThreshold && stage.hardThreshold * force : undefined,
  }));
  const canAccelerate = !later && ["linear", "power", "log"].includes(wear.kind);
  return {
    threshold: headroom * length,
    initial: initial * length,
    damage:
      hasShocks && byMagnitude
        ? s.magnitudeDamage({ slope: (byMagnitude * length) / force, harmlessLevel: 0.55 * force })
        : damage && buildLaw(damage, length),
    stages: [{ wear: buildWear(wear, units) }, ...stages],
    acceleration: canAccelerate
      ? acceleration && { perShock: acceleration, perDamage: acceleration / length }
      : undefined,
  };
}

function buildShocks({ arrivals, rate, magnitude, rules }, { time, force, strength }) {
  const level = strength * force;
  const made = {
    extreme: s.extremeShock({ threshold: 1.43 * level }),
    cumulative: s.cumulativeShock({ threshold: 3.71 * level }),
    run: s.runShock({ level: 0.97 * level, count: 2, fatalLevel: 1.9 * level }),
    m: s.mShock({ level: 0.91 * level, count: 3 }),
    delta: s.deltaShock({ minimumGap: (0.03 * time) / strength }),
  };
  const growth = ({ growing: 0.5, fading: -0.8 }[arrivals] ?? 0) / time;
  return {
    arrivals:
      arrivals === "erlang"
        ? s.renewal({ gaps: s.erlang({ phases: 2, rate: (2 * rate) / time }) })
        : s.poisson({ rate: rate / time, growth }),
    magnitude: buildLaw(magnitude, force),
    failure: rules.map((rule) => made[rule]),
  };
}

/** `time`, `length` and `force` are the units; `headroom` and `strength` multiply the soft and the hard thresholds. */
export function build(recipe, changes = {}) {
  const units = { time: 1, length: 1, force: 1, headroom: 1, strength: 1, ...changes };
  return s.system({
    shocks: recipe.shocks && buildShocks(recipe.shocks, units),
    components: recipe.components.map((each) => buildComponent(each, recipe.shocks !== undefined, units)),
    structure: { atLeast: Math.min(recipe.needed, recipe.components.length) },
  });
}

/** ln(1 + t) has a unit of time built in. */
export function hasFreeTimeUnit({ components }) {
  return components.every(({ wear, later }) =>
    [{ wear }, ...(later?.stages ?? [])].every((stage) => stage.wear?.kind !== "log"),
  );
}
