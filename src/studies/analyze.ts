import type { Study } from '../input/study/study.js';
import { bergFindings } from './berg.js';
import { experimentFindings } from './experiments.js';
import type { Findings } from './findings.js';
import { gleinFindings } from './glein.js';
import { hoganFindings } from './hogan.js';
import { limitFindings } from './limits.js';
import { ostlerFindings } from './ostler.js';

export function analyze(study: Study): Findings {
  switch (study.method) {
    case 'hogan':
      return hoganFindings(study);
    case 'limits':
      return limitFindings(study.scenario);
    case 'ostler':
      return ostlerFindings(study);
    case 'ostler-experiments':
      return experimentFindings(study);
    case 'glein':
      return gleinFindings(study);
    case 'berg':
      return bergFindings(study);
  }
}
