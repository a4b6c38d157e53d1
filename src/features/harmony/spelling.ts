// Spells pitch classes by their place on the line of fifths: … Bb is −2, F is −1, C is 0, G is 1, … F# is 6.

const LETTERS_FROM_F = 'FCGDAEB';
/** Places that are this far apart sound the same. */
const CIRCLE = 12;
/** From Gb to A#. Beyond them lie Cb and E#, which are written only where they belong to the key. */
const USUAL_PLACES = { first: -6, last: 10 };
/** The notes of a key, from the place of its signature. */
const SCALE_PLACES = { first: -1, last: 5 };

/** C major spells from Db to F#, and A minor from Eb to G#. The tonics of major and of minor keys run as far. */
const FLATTEST = { major: -5, minor: -3 };

/** The place of a pitch class among the twelve from `flattest` on. */
function placeOf(pitchClass: number, flattest: number): number {
  const fifthsUp = (7 * pitchClass - flattest) % CIRCLE;
  return flattest + ((fifthsUp + CIRCLE) % CIRCLE);
}

/** The sharps of a key, or its flats as a negative number. Of two spellings, it has the one with fewer. */
function signatureOf(key: number): number {
  const fifthsFromRelativeMajor = 3;
  return key < 12 ? placeOf(key, FLATTEST.major) : placeOf(key - 12, FLATTEST.minor) - fifthsFromRelativeMajor;
}

/** The name that a pitch class has in a key, such as 'C#' or 'Db', be it a note or the root of a chord. */
export function spell(pitchClass: number, key: number): string {
  const signature = signatureOf(key);
  let place = placeOf(pitchClass, signature + (key < 12 ? FLATTEST.major : FLATTEST.minor));
  if (place < Math.min(USUAL_PLACES.first, signature + SCALE_PLACES.first)) place += CIRCLE;
  if (place > Math.max(USUAL_PLACES.last, signature + SCALE_PLACES.last)) place -= CIRCLE;

  const fifthsFromF = place + 1;
  const sharps = Math.floor(fifthsFromF / LETTERS_FROM_F.length);
  const letter = LETTERS_FROM_F[fifthsFromF - sharps * LETTERS_FROM_F.length];
  return letter + (sharps < 0 ? 'b' : '#'.repeat(sharps));
}
