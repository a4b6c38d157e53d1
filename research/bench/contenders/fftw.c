// The limit: FFTW's real FFT alone, in place of a whole pipeline. See ../contender.ts for the protocol.
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// FFTW asks these which instruction sets it may use. Saying no holds it to 128-bit SSE2, WebAssembly's width.
int fftwf_have_simd_avx(void) { return 0; }
int fftwf_have_simd_avx2(void) { return 0; }
int fftwf_have_simd_avx512(void) { return 0; }

static double microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e6 * now.tv_sec + 1e-3 * now.tv_nsec;
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

static double warm(fftwf_plan plan, double round_seconds) {
  double start = microseconds();
  long frames = 0;
  for (; microseconds() - start < 1e6 * round_seconds; frames += 100)
    for (int turn = 0; turn < 100; turn++) fftwf_execute(plan);
  return (microseconds() - start) / frames;
}

static double paced(fftwf_plan plan) {
  double times[11];
  for (int turn = 0; turn < 11; turn++) {
    nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    double start = microseconds();
    fftwf_execute(plan);
    times[turn] = microseconds() - start;
  }
  qsort(times, 11, sizeof *times, ascending);
  return times[5];
}

// Arguments: the FFT size, the samples' path, the first sample of the probe, the seconds of a round.
int main(int count, char **arguments) {
  if (count != 5) return 2;
  size_t size = atoi(arguments[1]);
  float *input = fftwf_alloc_real(size);
  fftwf_complex *output = fftwf_alloc_complex(size / 2 + 1);
  fftwf_plan plan = fftwf_plan_dft_r2c_1d(size, input, output, FFTW_PATIENT);
  if (strstr(fftwf_sprint_plan(plan), "avx")) return fputs("FFTW chose AVX.\n", stderr), 1;

  FILE *file = fopen(arguments[2], "rb");
  if (!file || fseek(file, sizeof(float) * atol(arguments[3]), SEEK_SET) || fread(input, sizeof(float), size, file) != size)
    return 1;
  fftwf_execute(plan);
  setvbuf(stdout, NULL, _IOLBF, 0);
  for (size_t bin = 0; bin <= size / 2; bin++)
    printf("%c%g", bin ? ',' : '[', output[bin][0] * output[bin][0] + output[bin][1] * output[bin][1]);
  puts("]");

  for (char command[16]; fgets(command, sizeof command, stdin);)
    printf("%f\n", command[0] == 'p' ? paced(plan) : warm(plan, atof(arguments[4])));
}
