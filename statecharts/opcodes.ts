import type { UplinkCommand } from './dictionary.js';

const MODES = ['low-power', 'parallel', 'radiation-tolerant', 'auto'] as const;

/** The scrub periods that one command byte can name. Append only: the position is the opcode. */
export const SCRUB_PERIODS_SECONDS: readonly number[] = [
  ...[0.01, 0.015, 0.02, 0.025, 0.03, 0.04, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75],
  ...[1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 45, 50],
  ...[60, 90, 100, 120, 180, 240, 300, 600, 900, 1200, 1800, 2700],
  ...[1, 2, 3, 4, 6, 8, 12, 24].map((hours) => hours * 3600),
];

const OPCODES = new Map<number, UplinkCommand>([
  [0x01, { type: 'reset-counters' }],
  [0x02, { type: 'reconfigure' }],
  ...MODES.map((mode, i) => [0x10 + i, { type: 'set-mode', mode }] as const),
  ...SCRUB_PERIODS_SECONDS.map(
    (periodSeconds, i) => [0x40 + i, { type: 'set-scrub-period', periodSeconds }] as const,
  ),
  ...Array.from({ length: 64 }, (_, tile) => [0x80 + tile, { type: 'inject-fault', tile }] as const),
]);

export function commandOf(opcode: number): UplinkCommand | undefined {
  return OPCODES.get(opcode);
}

export function opcodeOf(command: UplinkCommand): number | undefined {
  const wanted: Record<string, unknown> = command;
  for (const [opcode, known] of OPCODES) {
    if (Object.entries(known).every(([key, value]) => wanted[key] === value)) return opcode;
  }
  return undefined;
}
