// Whether a variant treats some tiles unlike the others, found by trying the same upsets on each.
import type { Software } from '../../../sim/computer.js';
import { constantCurve } from '../../../sim/environment/curve.js';
import { placeOf } from '../../../sim/hardware/floorplan.js';
import type { Scenario } from '../../../sim/scenario.js';
import { MACHINES } from './situation.js';
import { Specimen } from './specimen.js';

/** A variant may keep a timer going for ever, so no wait is longer than this. */
const MOST_STEPS = 1000;

/** Nothing happens in it but what is tried, and repairs are so slow that any spare can be reached. */
function benchFor(scenario: Scenario): Scenario {
  const { settings, hardware } = scenario;
  return {
    ...scenario,
    ...{ sensor: null, currentMonitor: null, watchdog: null, ground: null },
    settings: {
      ...settings,
      mode: 'radiation-tolerant',
      response: 'count',
      scrubber: 'none',
      watchdog: false,
    },
    hardware: {
      ...hardware,
      timing: 'fixed',
      repairSeconds: Math.max(hardware.repairSeconds, 2 * settings.tileCount * settings.swapSeconds),
    },
    environment: { ...scenario.environment, particleFlux: constantCurve(0), apertures: undefined },
  };
}

/** Runs until all is quiet or `isDone`, and gives what was seen before each step. */
function watch({ mission }: Specimen, see: () => unknown, isDone = (): boolean => false): string[] {
  const story: string[] = [];
  do story.push(JSON.stringify(see()));
  while (story.length < MOST_STEPS && mission.computer.kernel.step() && !isDone());
  return story;
}

/** With no tile's number in them. */
interface Conduct {
  /** The triad's timers while the tile is swapped in. */
  readonly joining: string;
  /** All that follows an upset of the tile in the triad, and one of each of its partners. */
  readonly serving: string;
}

/** Null if the tile cannot be brought into the triad. */
function conductOf(tile: number, bench: Scenario, software: Software): Conduct | null {
  const specimen = new Specimen(bench, software, 0, 0);
  const { faults, computer } = specimen.mission;
  const { kernel, board } = computer;
  const { tiles } = board;
  const timers = (): string[] =>
    kernel.pending
      .flatMap(({ name, nominalSeconds }) => (MACHINES.has(name) ? `${name} ${nominalSeconds}` : []))
      .sort();
  const state = (): unknown => [
    timers(),
    tiles.selected.map((each) => tiles.isWrong(each)).sort(),
    board.port.operation,
    board.output,
  ];
  const upset = (victim: number, see: () => unknown, isDone?: () => boolean): string[] => {
    faults.upset(placeOf(victim, true));
    return watch(specimen, see, isDone);
  };

  if (tiles.isSelected(tile)) upset(tile, timers);
  const partners = tiles.selected.slice(0, 2);
  let joining = '';
  for (let tries = 0; tries < bench.settings.tileCount && !tiles.isSelected(tile); tries++) {
    const victim = tiles.selected.find((each) => !partners.includes(each));
    if (victim === undefined) break;
    joining = upset(
      victim,
      () => timers().filter((timer) => timer.startsWith('triad')),
      () => !tiles.isSelected(victim),
    )[0]!;
  }
  watch(specimen, timers);
  if (!tiles.isSelected(tile)) return null;
  const checkpoint = specimen.save();
  const stories = tiles.selected.map((victim) => {
    const story = `${victim === tile} ${upset(victim, state).join()}`;
    specimen.restore(checkpoint);
    return story;
  });
  return { joining, serving: stories.sort().join() };
}

export interface TileTreatment {
  /** In the triad, and on the way into it. */
  readonly alike: boolean;
  /** A number for each tile, which is the same for those that are treated alike in the triad. It is empty if all are. */
  readonly classes: readonly number[];
}

export function treatmentOfTiles(scenario: Scenario, software: Software): TileTreatment {
  const bench = benchFor(scenario);
  const conducts = Array.from({ length: scenario.settings.tileCount }, (_, tile) =>
    conductOf(tile, bench, software),
  );
  const differ = (part: keyof Conduct): boolean =>
    new Set(conducts.flatMap((conduct) => conduct?.[part] ?? [])).size > 1;
  const serving = conducts.map((conduct) => conduct?.serving);
  return {
    alike: !differ('serving') && !differ('joining'),
    classes: differ('serving') ? serving.map((story) => serving.indexOf(story)) : [],
  };
}
