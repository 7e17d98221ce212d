import type { NameDecision, PinKind } from '../types.js';

/** Why a name must stay. Unlike in the public type, only the known kinds compile. */
export type Pin = NonNullable<NameDecision['pin']> & { kind: PinKind };
