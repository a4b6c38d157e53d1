// libebur128 on interleaved floats from standard input.
//   ebur128 measure RATE CHANNELS   prints, as JSON, the values after each tenth of a second and those of the whole
//   ebur128 time RATE CHANNELS      prints the milliseconds of CPU that the whole meter takes, the least of three passes
#include <ebur128.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const int EVERYTHING = EBUR128_MODE_I | EBUR128_MODE_LRA | EBUR128_MODE_TRUE_PEAK;

typedef struct {
  float *samples;
  size_t length;
  unsigned rate, channels;
} Sound;

typedef struct {
  double integrated, range, true_peak;
} Totals;

/** JSON has no infinity. */
static double floored(double decibels) { return fmax(decibels, -120); }

static Totals finish(ebur128_state *meter) {
  Totals totals = {0};
  ebur128_loudness_global(meter, &totals.integrated);
  ebur128_loudness_range(meter, &totals.range);
  for (unsigned channel = 0; channel < meter->channels; channel++) {
    double peak;
    ebur128_true_peak(meter, channel, &peak);
    totals.true_peak = fmax(totals.true_peak, peak);
  }
  ebur128_destroy(&meter);
  return totals;
}

static void measure(Sound sound) {
  ebur128_state *meter = ebur128_init(sound.channels, sound.rate, EVERYTHING);
  size_t tenth = (sound.rate + 5) / 10, at = 0;
  printf("{\"tenths\":[");
  for (; at + tenth <= sound.length; at += tenth) {
    double momentary, short_term;
    ebur128_add_frames_float(meter, sound.samples + at * sound.channels, tenth);
    ebur128_loudness_momentary(meter, &momentary);
    ebur128_loudness_shortterm(meter, &short_term);
    printf("%s[%f,%f]", at ? "," : "", floored(momentary), floored(short_term));
  }
  ebur128_add_frames_float(meter, sound.samples + at * sound.channels, sound.length - at);
  Totals totals = finish(meter);
  printf("],\"integrated\":%f,\"range\":%f,\"truePeak\":%f}\n", floored(totals.integrated), totals.range,
         floored(20 * log10(totals.true_peak)));
}

/** Its quickest use: one call for all the sound, and one reading at the end. */
static void time_passes(Sound sound) {
  double least = INFINITY;
  Totals totals;
  for (int pass = 0; pass < 3; pass++) {
    clock_t start = clock();
    ebur128_state *meter = ebur128_init(sound.channels, sound.rate, EVERYTHING);
    ebur128_add_frames_float(meter, sound.samples, sound.length);
    totals = finish(meter);
    least = fmin(least, 1e3 * (clock() - start) / CLOCKS_PER_SEC);
  }
  printf("{\"milliseconds\":%f,\"integrated\":%f}\n", least, floored(totals.integrated));
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  Sound sound = {.rate = atoi(arguments[2]), .channels = atoi(arguments[3])};
  size_t frame_bytes = sound.channels * sizeof(float);
  for (size_t room = 1 << 20; !feof(stdin); room *= 2) {
    sound.samples = realloc(sound.samples, room * frame_bytes);
    if (!sound.samples || ferror(stdin)) return 1;
    sound.length += fread(sound.samples + sound.length * sound.channels, frame_bytes, room - sound.length, stdin);
  }
  if (strcmp(arguments[1], "time") == 0) time_passes(sound);
  else measure(sound);
}
