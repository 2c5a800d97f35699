import { SCRUB_PERIODS_SECONDS } from '../../../../statecharts/opcodes.js';
import { formatDuration } from '../../../format/numbers.js';
import { MODES } from '../../../input/scenario/computer.js';
import { button, h, labelled, menu, toolbar } from '../parts/dom.js';
import type { Keys } from './trial.js';

/** The first three rates are Hogan's, for the Virtex-6 that the bench has. */
export const FLUXES = [
  ['none', '0 /s'],
  ['ISS orbit, solar minimum (15.7 /day)', '15.7 /day'],
  ['ISS orbit, worst day (373 /day)', '373 /day'],
  ['ISS orbit, peak (19470 /day)', '19470 /day'],
  ['weak beam (3 /s)', '3 /s'],
  ['strong beam (30 /s)', '30 /s'],
] as const;

export const TILE_FAULTS: readonly (readonly [string, Keys])[] = [
  ['upsets an essential bit', { inject: 'upset' }],
  ['upsets another bit', { inject: 'upset', essential: false }],
  ['damages it for good', { inject: 'damage' }],
  ['strikes the sensor above', { inject: 'strike' }],
  ['sends inject-fault', { command: 'inject-fault' }],
];

const FAULTS: readonly (readonly [string, Keys])[] = [
  ['Fire a latch-up', { inject: 'current-step', size: '105 mA' }],
  ['Upset the voter', { inject: 'voter-upset' }],
  ['Upset the controller', { inject: 'control-upset' }],
  ['Brown-out', { inject: 'brown-out' }],
  ['Hang the port', { inject: 'port-hang' }],
  ['Interrupt the port', { inject: 'port-interrupt' }],
  ['Spoil a read', { inject: 'bad-read' }],
];

const COMMANDS: readonly (readonly [string, Keys])[] = [
  ...['reconfigure', 'reset-counters', 'power-cycle'].map((command) => [command, { command }] as const),
  ...MODES.map((mode) => [`set-mode ${mode}`, { command: 'set-mode', mode }] as const),
  ...SCRUB_PERIODS_SECONDS.filter((seconds) => [0.1, 1, 10, 60, 3600].includes(seconds)).map(
    (seconds) =>
      [
        `set-scrub-period ${formatDuration(seconds)}`,
        { command: 'set-scrub-period', period: `${seconds} s` },
      ] as const,
  ),
];

/** The buttons for faults, and the menu of commands. */
export function actionControls(act: (entry: Keys) => void): HTMLElement[] {
  let command = COMMANDS[0]![1];
  const commands = menu(COMMANDS, command, (chosen) => (command = chosen));
  return [
    toolbar(...FAULTS.map(([text, entry]) => button(text, () => act(entry)))),
    toolbar(
      labelled('Command', commands),
      button('Send', () => act(command)),
    ),
  ];
}

/** The menus that describe the computer. `change` gets a scenario's keys, at once and after each choice. */
export function computerControls(change: (computer: Keys) => void): HTMLElement {
  const chosen = { count: 9, kind: 'readback', response: 'count' };
  const tell = (): void =>
    change({
      tiles: { count: chosen.count },
      scrubber: { kind: chosen.kind },
      sensor: { response: chosen.response, readout: '1 s' },
    });
  function setting<Key extends keyof typeof chosen>(
    text: string,
    key: Key,
    values: (typeof chosen)[Key][],
  ): HTMLElement {
    const choices = values.map((value) => [String(value), value] as const);
    return labelled(
      text,
      menu(choices, chosen[key], (value) => ((chosen[key] = value), tell())),
    );
  }
  tell();
  return h(
    'div',
    { class: 'toolbar', title: 'Changing the computer starts the bench afresh.' },
    setting('Tiles', 'count', [3, 4, 9, 16, 64]),
    setting('Scrubber', 'kind', ['readback', 'blind', 'none']),
    setting('On a strike', 'response', ['count', 'scrub', 'swap', 'throttle']),
    button('Start afresh', tell),
  );
}
