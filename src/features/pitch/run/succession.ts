// What the steps that find a new note and follow the held one tell each other. Pitches are in semitones above 1 Hz,
// and 0 is none.

// The places in `NewNoteStep.output` that `HeldNoteStep` reads.
/** The pitch and the confidence of the whole sound, as the tracker chose them. */
export const WHOLE_PITCH = 0;
export const WHOLE_CONFIDENCE = 1;
/** The new note, if this frame shows one. */
export const NEW_PITCH = 2;

/** The place in `HeldNoteStep.held` that `NewNoteStep` reads. */
export const HELD_PITCH = 0;

/** Two readings that lie this near agree. */
export const AGREEING_SEMITONES = 0.3;
/** A reading that lies this far from another is a harmonic or a subharmonic, and no neighbouring note. */
export const HALF_OCTAVE = 6;
