export type { Counterexample } from './counterexample.js';
export { checkFlight, type LogEntry } from './flights/flight.js';
export { histories, type History } from './flights/histories.js';
export { REQUIREMENTS, Violation, type RequirementId } from './requirements.js';
export { withVariant, type FlightMachines, type Variant } from './variant.js';
export { verify, type Verification, type VerifyOptions } from './verify.js';
