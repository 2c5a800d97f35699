import { z } from 'zod';
import type { Action, TimelineEntry } from '../../../sim/scenario.js';
import { UPLINK_COMMANDS, type UplinkCommand } from '../../../statecharts/dictionary.js';
import { SCRUB_PERIODS_SECONDS } from '../../../statecharts/opcodes.js';
import { choice, mapping, wholeNumber, type InputDocument } from '../document.js';
import type { InputError } from '../error.js';
import { quantity } from '../quantity.js';
import { MODES, MOST_TILES } from './computer.js';

const entrySchema = mapping({
  at: quantity('time'),
  inject: choice(['upset', 'voter-upset', 'damage', 'port-interrupt', 'port-hang', 'bad-read']).optional(),
  command: choice(Object.keys(UPLINK_COMMANDS) as UplinkCommand['type'][]).optional(),
  tile: wholeNumber(0, MOST_TILES - 1).optional(),
  essential: z.boolean({ error: 'needs true or false.' }).optional(),
  period: quantity('time', 'positive').optional(),
  mode: choice(MODES).optional(),
});

export const timelineSchema = z.array(entrySchema, { error: 'needs a list of entries, each with "at".' });

type Entry = z.output<typeof entrySchema>;
type Argument = Exclude<keyof Entry, 'at' | 'inject' | 'command'>;
type Take = <Key extends Argument>(key: Key, fallback?: Entry[Key]) => NonNullable<Entry[Key]>;

function actionOf({ inject, command }: Entry, take: Take): Action {
  if (inject === 'upset') return { inject, tile: take('tile'), essential: take('essential', true) };
  if (inject === 'voter-upset') return { inject: 'upset', tile: 'voter', essential: true };
  if (inject === 'damage') return { inject, tile: take('tile') };
  if (inject) return { inject };
  if (command === 'inject-fault') return { command: { type: command, tile: take('tile') } };
  if (command === 'set-mode') return { command: { type: command, mode: take('mode') } };
  if (command === 'set-scrub-period') return { command: { type: command, periodSeconds: take('period') } };
  return { command: { type: command! } };
}

function resolveEntry(
  entry: Entry,
  tileCount: number,
  refuse: (key: string, problem: string) => InputError,
): Action {
  const name = entry.inject ?? entry.command;
  if (!name || (entry.inject && entry.command))
    throw refuse('at', 'needs either "inject" or "command" beside it.');
  const taken = new Set(['at', 'inject', 'command']);
  const action = actionOf(entry, (key, fallback) => {
    taken.add(key);
    const value = entry[key] ?? fallback;
    if (value === undefined) throw refuse(key, `is missing. Add it: ${name} needs it.`);
    return value;
  });
  const extra = Object.keys(entry).find((key) => !taken.has(key));
  if (extra) throw refuse(extra, `means nothing to ${name}. Remove it.`);

  const { tile, period } = entry;
  if (tile !== undefined && tile >= tileCount) {
    throw refuse('tile', `there is no tile ${tile}. Tiles count from 0 to ${tileCount - 1}.`);
  }
  if (period !== undefined && !SCRUB_PERIODS_SECONDS.includes(period)) {
    const [nearest] = SCRUB_PERIODS_SECONDS.toSorted((a, b) => Math.abs(a - period) - Math.abs(b - period));
    throw refuse('period', `no command byte names this period. The nearest that has one is ${nearest} s.`);
  }
  return action;
}

export function resolveTimeline(
  entries: readonly Entry[],
  tileCount: number,
  document: InputDocument,
): TimelineEntry[] {
  return entries
    .map((entry, i) => ({
      atSeconds: entry.at,
      ...resolveEntry(entry, tileCount, (key, problem) => document.error(['timeline', i, key], problem)),
    }))
    .sort((a, b) => a.atSeconds - b.atSeconds);
}
