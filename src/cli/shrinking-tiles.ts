import type { Scenario } from '../../sim/scenario.js';
import { warn } from './terminal.js';

export function warnOfShrinkingTiles(scenarios: readonly Scenario[]): void {
  const counts = new Map<number, number>();
  for (const { hardware, settings } of scenarios) {
    const other = counts.get(hardware.tilesEssential) ?? settings.tileCount;
    if (other !== settings.tileCount && hardware.tilesEssential > 0) {
      return warn(
        'tiles.essential is the share of all tiles together, and it stays fixed while tiles.count varies. ' +
          'Each tile then shrinks as tiles are added, so spares look better than they are. ' +
          'Leave tiles.essential out to keep the size of a tile fixed.',
      );
    }
    counts.set(hardware.tilesEssential, settings.tileCount);
  }
}
