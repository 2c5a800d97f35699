// Random scenarios that between them use every key that bears on a failure.

export function chooser(random) {
  const between = (low, high) => Number((low * (high / low) ** random.uniform()).toPrecision(3));
  return {
    between,
    pick: (...options) => options[random.below(options.length)],
    /** The value with this chance, or else nothing, which leaves the key at its default. */
    maybe: (chance, value) => (random.uniform() < chance ? value : undefined),
  };
}

function sensorLayout({ between, pick, maybe }) {
  return {
    count: pick(1, 1, 2),
    height: maybe(0.5, `${between(1, 10)} mm`),
    gap: maybe(0.3, '5 mm'),
    side: maybe(0.2, '30 mm'),
    die: maybe(0.2, '15 mm'),
    frontOnly: maybe(0.3, '10 %'),
    holdOff: maybe(0.3, `${between(1, 100)} ms`),
  };
}

/** Rates at which a lifetime takes at most some hundreds of upsets, so that plain sampling can be the judge. */
export function acceleratedScenario(draw, boost) {
  const { between, pick, maybe } = draw;
  const kind = pick('readback', 'readback', 'blind', 'none', 'ecc');
  const rate = boost * between(2, 10);
  const damageRate = maybe(0.15, `${between(0.01, 0.1)} /s`);
  const response = maybe(0.3, pick('count', 'scrub', 'swap', 'throttle'));
  const mode = response && maybe(0.4, 'auto') ? 'auto' : maybe(0.1, pick('low-power', 'parallel'));
  const latchupRate = maybe(0.15, `${between(0.01, 0.05)} /s`);
  const period = between(0.1, 1);
  const copies = pick(1, 1, 3);
  // Plain sampling starts a new computer after a failure of the one voter, and the long-run rates do not.
  const forgets = kind !== 'none' && !damageRate && mode !== 'auto' && response !== 'throttle';
  const phases = [0.3, 0.1].map((seconds, i) => ({
    duration: `${seconds} s`,
    upsetRate: `${rate * (0.5 + 2 * i)} /s`,
  }));
  const watchdog = { timeout: '0.3 s', restarts: pick(1, 2), calm: `${between(1, 5)} s` };
  const currentMonitor = {
    threshold: maybe(0.3, '60 mA'),
    average: maybe(0.3, 50),
    confirm: pick(2, 3),
    attempts: pick(1, 3),
    limit: maybe(0.3, '290 mA'),
    period: maybe(0.3, '0.5 ms'),
  };
  const beam = {
    flux: `${rate / 0.192} /cm2/s`,
    crossSection: '2e-8 cm2/bit',
    chopper: { period: '0.4 s', open: '0.2 s' },
  };
  const steady = { upsetRate: `${rate} /s` };
  const source = pick({ phases }, { phases }, steady, steady, steady, response ? steady : { beam });
  return {
    duration: source.beam && beam.chopper.period,
    tiles: {
      count: pick(3, 4, 4, 5, 6),
      swap: `${between(20, 100)} ms`,
      repair: `${between(50, 300)} ms`,
      retireAfter: pick(1, 3),
      essential: maybe(0.2, `${between(8, 16)} %`),
      area: maybe(0.2, '80 %'),
      critical: maybe(0.2, '60 %'),
      commonCause: maybe(0.3, `${between(2, 10)} %`),
      memoryBits: maybe(0.15, 262144),
    },
    voter: { copies, essential: `${copies === 3 ? between(0.5, 2) : forgets ? between(0.03, 0.1) : 0} %` },
    scrubber: {
      kind,
      period: `${period} s`,
      quietPeriod: `${3 * period} s`,
      multipleBit: kind === 'ecc' ? maybe(0.5, `${between(0.5, 10)} %`) : undefined,
    },
    mode,
    auto: { dwell: '0.5 s', quietMode: pick('low-power', 'parallel') },
    sensor: response && {
      response,
      ...sensorLayout(draw),
      readout: '0.5 s',
      efficiency: `${1e-5 / boost} %`,
      high: `${6e5 * rate} /cm2/s`,
      low: maybe(0.3, `${4.5e5 * rate} /cm2/s`),
    },
    controller: {
      boot: maybe(0.3, '20 ms'),
      configure: '100 ms',
      powerOff: maybe(0.3, '50 ms'),
      portTimeout: maybe(0.2, '2.5 s'),
      portRetries: pick(0, 2),
      recoveryAttempts: pick(1, 3),
      retryAfter: maybe(0.2, '5 s'),
    },
    vccAux: {
      nominal: maybe(0.2, '180 mA'),
      noise: maybe(0.3, '5 mA'),
      load: maybe(0.3, '10 mA'),
      loadHold: maybe(0.3, '1 s'),
      drift: maybe(0.3, '2 A/h'),
      driftRange: maybe(0.3, '10 mA'),
    },
    currentMonitor: latchupRate !== undefined && currentMonitor,
    ground: maybe(0.2, { response: '30 s' }),
    watchdog: maybe(0.85, watchdog) ?? false,
    faults: {
      controlUpsetRate: maybe(0.15, `${between(0.02, 0.1)} /s`),
      brownOutRate: maybe(0.15, `${between(0.02, 0.1)} /s`),
      portHangRate: maybe(0.15, `${between(0.02, 0.2)} /s`),
      portInterruptRate: maybe(0.15, `${between(0.02, 0.2)} /s`),
      deviceInterruptRate: maybe(0.2, `${between(0.002, 0.01)} /s`),
      badReadProbability: maybe(0.2, `${between(5, 30)} %`),
    },
    environment: {
      ...source,
      latchupRate,
      damageRate,
      temperature: maybe(0.1, '95 degC'),
    },
  };
}

/** What the scenarios' file names stand for: a table of rates with one storm, and a day of solar protons. */
export const FILES = {
  'rates.csv': 'time (h),upset rate (/day)\n0,12\n300,900\n302,150\n320,12\n1000,0\n',
  'goes.json': JSON.stringify(
    Array.from({ length: 289 }, (_, step) => ({
      time_tag: new Date(Date.UTC(2030, 0, 1, 0, 5 * step)).toISOString(),
      flux: 0.3 + 2000 * Math.exp(-(((step - 100) / 20) ** 2)),
      energy: '>=10 MeV',
    })),
  ),
};

/** Variants of the controller. The second stays switched off for so long that only it can fail as `stuck`. */
export function variantOf({ pick, maybe }, machines) {
  const swap = ({ context }) => (context.roles.includes('spare') ? 500 : 2000) * context.settings.swapSeconds;
  const changes = {
    'uneven swaps': { triad: machines.triad.provide({ delays: { swap } }) },
    'long power-off': { controller: machines.controller.provide({ delays: { powerOff: 600_000 } }) },
  };
  const name = maybe(0.15, pick(...Object.keys(changes)));
  return { name, machines: name && { ...machines, ...changes[name] } };
}

function flightSource({ between, pick }) {
  const rate = between(1, 200);
  const days = between(5, 700);
  const quiet = { duration: `${days / 2} days`, upsetRate: `${rate} /day` };
  const storm = { duration: `${between(5, 600)} min`, upsetRate: `${rate * between(10, 300)} /day` };
  const preset = { orbit: 'iss', condition: pick('solar-min', 'solar-max'), particleEvents: '1 /year' };
  const orbit = { altitude: '600 km', inclination: `${pick(28, 97)} deg`, shielding: '3 mm' };
  const steady = { duration: `${days} days`, source: { upsetRate: `${rate} /day` } };
  const stormy = { source: { phases: [quiet, storm, quiet] } };
  return pick(
    ...[steady, steady, stormy, stormy],
    { duration: '400 days', source: { preset } },
    { duration: `${Math.min(days, 60)} days`, device: 'xc7a200t', source: { orbit } },
    { duration: `${Math.min(days, 60)} days`, device: 'xc7a200t', source: { orbit } },
    { source: { rates: { file: 'rates.csv' } } },
    { source: { protons: { file: 'goes.json' }, upsetRate: `${rate} /day` } },
    { duration: `${Math.min(days, 20)} days`, source: { trapped: { altitude: `${pick(420, 700)} km` } } },
    { source: { balloon: { float: `${between(5, 30)} h`, peakUpsetRate: `${rate} /day` } } },
  );
}

/** Rates of real orbits, with the features for which some cause has a closed form. */
export function flightScenario(draw) {
  const { between, pick, maybe } = draw;
  const kind = pick('readback', 'readback', 'blind', 'none', 'ecc');
  const { duration, device = pick('virtex-6-lx75t', 'kintex-7-325t'), source } = flightSource(draw);
  const controlUpsetRate = maybe(0.12, `${between(1e-5, 1e-2)} /day`);
  return {
    duration,
    device: source.preset ? 'virtex-6-lx75t' : device,
    tiles: {
      count: pick(3, 4, 5, 6, 9),
      essentialBits: maybe(0.2, 1000 * Math.round(between(50, 300))),
      swap: `${between(0.2, 20)} ms`,
      repair: `${between(20, 1000)} ms`,
      critical: maybe(0.3, '27 %'),
      commonCause: maybe(0.4, `${between(0.001, 10)} %`),
      memoryBits: maybe(0.3, 262144),
    },
    voter: { copies: pick(1, 3), essential: `${pick(0, between(0.01, 0.5), between(0.01, 0.5))} %` },
    scrubber: { kind, period: kind === 'ecc' ? undefined : `${between(0.5, 100)} s` },
    mode: maybe(0.1, pick('low-power', 'parallel')),
    sensor: maybe(0.1, { response: pick('count', 'count', 'throttle'), ...sensorLayout(draw) }),
    watchdog: controlUpsetRate === undefined,
    faults: { controlUpsetRate, deviceInterruptRate: maybe(0.3, `${between(1e-6, 1e-3)} /day`) },
    environment: {
      ...source,
      damageRate: maybe(0.2, `${between(0.01, 3)} /year`),
      latchupRate: maybe(0.15, `${between(0.1, 10)} /year`),
    },
  };
}
