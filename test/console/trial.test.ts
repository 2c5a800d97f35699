import { expect, test } from 'vitest';
import { Trial } from '../../src/console/browser/bench/trial.js';
import { flight } from '../support/flight.js';

test.each(['count', 'swap'])(
  'a saved trial replays event for event, with the response %s',
  async (response) => {
    const trial = new Trial({ sensor: { response, readout: '1 s' } }, '0 /s');
    const pass = (seconds) => {
      for (const until = trial.seconds + seconds; trial.stepToward(until););
    };
    pass(0.1234567);
    trial.act({ inject: 'upset', tile: 1 });
    pass(0.002);
    trial.act({ inject: 'voter-upset' });
    pass(2);
    await trial.setUpsetRate('30 /s');
    pass(0.3);
    trial.stepToward(Infinity);
    trial.act({ inject: 'current-step', size: '105 mA' });
    pass(1);
    await trial.setUpsetRate('15.7 /day');
    trial.act({ command: 'set-mode', mode: 'parallel' });
    pass(2);

    const seen = trial.moments.flatMap(({ seconds, events }) =>
      events.map((event) => ({ seconds, ...event })),
    );
    const replayed = flight(trial.save()).log.filter(({ seconds }) => seconds <= trial.seconds);
    expect(seen.map(({ type }) => type)).toEqual(expect.arrayContaining(['failure', 'swap', 'mode']));
    expect(seen.some(({ type, injected }) => type === 'upset' && !injected)).toBe(true);
    expect(replayed.slice(-seen.length)).toEqual(seen);
  },
);
