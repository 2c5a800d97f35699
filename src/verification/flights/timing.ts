import { Violation } from '../requirements.js';
import { ROUNDING_SECONDS, type Checker } from './checker.js';

/** Twice the threshold stands clear of load swings. The first reading may hold only part of the step. */
export const latchUpIsCleared: Checker = (mission) => {
  const monitor = mission.scenario.currentMonitor;
  if (!monitor) return {};
  let deadline = Infinity;
  const settle = (): void => {
    if (mission.seconds > deadline) throw new Violation('CURRENT-2', 'a latch-up outlasted its deadline.');
  };
  return {
    settle,
    hear(event) {
      settle();
      if (['power-off', 'frozen', 'converter-fault'].includes(event.type)) deadline = Infinity;
      if (event.type !== 'latch-up' || event.amps < 2 * monitor.stepAmps) return;
      if (mission.computer.frozen || mission.faultyAmps !== undefined) return;
      deadline = Math.min(deadline, mission.seconds + (monitor.confirmReadings + 2) * monitor.readingSeconds);
    },
  };
};

export const watchdogBites: Checker = (mission) => {
  const timeoutSeconds = mission.scenario.watchdog?.timeoutSeconds ?? Infinity;
  let deadline = Infinity;
  const settle = (): void => {
    if (mission.seconds > deadline + ROUNDING_SECONDS)
      throw new Violation('WATCHDOG-1', 'the control FPGA stayed frozen past the timeout.');
  };
  return {
    settle,
    hear({ type }) {
      settle();
      if (type === 'control-upset' || type === 'brown-out') deadline = mission.seconds + timeoutSeconds;
      if (type === 'payload-off' || type === 'watchdog-gave-up') deadline = Infinity;
    },
  };
};

/** A latch-up needs the whole off time to clear. */
export const powerStaysOff: Checker = (mission) => {
  let stepped = false;
  let earliest = 0;
  return {
    hear({ type }) {
      if (type === 'current-step') stepped = true;
      if (type === 'power-off' && stepped)
        earliest = mission.seconds + mission.scenario.settings.powerOffSeconds;
      if (type === 'safe-state') earliest = 0;
      if (type !== 'power-on') return;
      stepped = false;
      if (mission.seconds < earliest - ROUNDING_SECONDS)
        throw new Violation('CURRENT-1', 'power came back too soon.');
    },
  };
};

export const sweepHasItsTurn: Checker = (mission, ledger) => {
  let earliest = 0;
  return {
    hear({ type }) {
      if (type === 'port-configure') earliest = 0;
      if (type === 'scrub-ended') earliest = mission.seconds + mission.scenario.settings.sweepTurnSeconds;
      if (type === 'port-scrub' && ledger.failedTries === 0 && mission.seconds < earliest - ROUNDING_SECONDS)
        throw new Violation('SCRUB-1', "a directed scrub cut the sweep's turn short.");
    },
  };
};

export const modeDwells: Checker = (mission, ledger) => {
  let lowSince = Infinity;
  return {
    hear(event) {
      if (event.type === 'restart') lowSince = Infinity;
      if (event.type === 'flux')
        lowSince = event.level === 'low' ? Math.min(lowSince, mission.seconds) : Infinity;
      if (event.type !== 'mode' || event.mode === 'radiation-tolerant' || ledger.commandedMode !== 'auto')
        return;
      if (mission.seconds < lowSince + mission.scenario.settings.dwellSeconds - ROUNDING_SECONDS)
        throw new Violation('MODE-1', 'the mode relaxed before the dwell time was over.');
    },
  };
};
