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

/** What the hardware and the machines' timers do until all is quiet or `isDone`, without the tiles' numbers. */
function watch({ mission }: Specimen, isDone = (): boolean => false): string {
  const { kernel, board } = mission.computer;
  const story: unknown[] = [];
  for (let steps = 0; steps < MOST_STEPS && !isDone(); steps++) {
    const timers = kernel.pending.filter(({ name }) => MACHINES.has(name));
    const wrong = board.tiles.selected.filter((tile) => board.tiles.isWrong(tile));
    story.push(timers.map((timer) => `${timer.name} ${timer.nominalSeconds}`).sort());
    story.push(wrong.length, board.tiles.selected.length, board.port.operation, board.output);
    if (!kernel.step()) break;
  }
  return JSON.stringify(story);
}

/** What follows an upset of the tile, and one of each of its partners, once it is in the triad. */
function conductOf(tile: number, bench: Scenario, software: Software): string | null {
  const specimen = new Specimen(bench, software, 0, 0);
  const { faults, computer } = specimen.mission;
  const { tiles } = computer.board;
  const partners = tiles.selected.slice(1);
  for (let tries = 0; tries < bench.settings.tileCount && !tiles.isSelected(tile); tries++) {
    const victim = tiles.selected.find((each) => !partners.includes(each));
    if (victim === undefined) break;
    faults.upset(placeOf(victim, true));
    watch(specimen, () => !tiles.isSelected(victim));
  }
  watch(specimen);
  if (!tiles.isSelected(tile)) return null;
  const checkpoint = specimen.save();
  const stories = tiles.selected.map((victim) => {
    faults.upset(placeOf(victim, true));
    const story = `${victim === tile} ${watch(specimen)}`;
    specimen.restore(checkpoint);
    return story;
  });
  return stories.sort().join();
}

/** A number for each tile, which is the same for tiles that are treated alike. It is empty if all are. */
export function tileClassesOf(scenario: Scenario, software: Software): number[] {
  const bench = benchFor(scenario);
  const conducts = Array.from({ length: scenario.settings.tileCount }, (_, tile) =>
    conductOf(tile, bench, software),
  );
  const alike = new Set(conducts.filter((conduct) => conduct !== null)).size <= 1;
  return alike ? [] : conducts.map((conduct) => conducts.indexOf(conduct));
}
