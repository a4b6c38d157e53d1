import { type ClipSource, canGrow } from '../common/view-source.js';
import type { Range } from '../scales/range.js';
import { describeLength, describeSpan } from '../scales/time-labels.js';
import { ClipScene } from './clip-scene.js';
import { countFrames, Survey } from './survey.js';
import type { Scene, SceneListener, Timeline, Track } from './timeline.js';

/** Zooming in stops where this many frames fill the plot. */
const LEAST_FRAMES_SHOWN = 8;
/** The frames of a whole sound may stop this many seconds before its end, for want of a full window. */
const MOST_SECONDS_UNFRAMED = 1;

/** A clip, which may still be growing, and the part of it that is on show. */
export class ClipTimeline implements Timeline {
  readonly #clip: ClipSource;
  readonly #listener: SceneListener;
  #survey: Survey;
  /** A second pass, over values that may have changed. The first stays on show until it has caught up. */
  #nextSurvey: Survey | undefined;
  #scene: ClipScene | undefined;
  #timeRange: Range | undefined;
  #extent: Range;
  /** How many frames there were when the view was frozen. */
  #frozenFrames: number | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(clip: ClipSource, track: Track, listener: SceneListener) {
    this.#clip = clip;
    this.#listener = listener;
    this.#extent = this.#findExtent(track);
    this.#survey = this.#openSurvey(track);
  }

  /** From the start of the first frame's hop to the end of the sound, in seconds. */
  get extent(): Range {
    return this.#extent;
  }

  /** In seconds. */
  get leastSpan(): number {
    return LEAST_FRAMES_SHOWN * this.#clip.info.hopDuration;
  }

  get timeRange(): Range {
    return this.#timeRange ?? this.#extent;
  }

  get frozen(): boolean {
    return this.#frozenFrames !== undefined;
  }

  set frozen(frozen: boolean) {
    this.#frozenFrames = frozen ? countFrames(this.#clip, this.#survey.track) : undefined;
  }

  /** Whether `advance` has anything left to do. */
  get isBehind(): boolean {
    return this.#nextSurvey !== undefined || this.#survey.frames < this.#framesToShow;
  }

  /** Shows a part, or with `undefined` all of it. The next scene has it. */
  show(timeRange: Range | undefined): void {
    this.#timeRange = timeRange && [timeRange[0], timeRange[1]];
  }

  /** Reads the clip afresh. Either takes the track, or throws and changes nothing. */
  setTrack(track: Track): void {
    const survey = this.#openSurvey(track);
    const shown = this.#survey.track;
    const hasSameFeatures =
      track.feature === shown.feature && track.scalars.every((name) => shown.scalars.includes(name));
    if (hasSameFeatures) this.#nextSurvey = survey;
    else this.#adopt(survey);
    this.#updateExtent();
  }

  /** Calls `onGrowth` whenever a clip that grows has more for `advance` to do. */
  watch(onGrowth: () => void): void {
    const clip = this.#clip;
    if (!canGrow(clip) || !clip.isGrowing) return;
    this.#stopWatching = clip.onGrowth(() => {
      this.#updateExtent();
      if (!clip.isGrowing) {
        this.#unwatch();
        // The steps of `wholeClip` have now rewritten the values.
        this.#nextSurvey = this.#openSurvey((this.#nextSurvey ?? this.#survey).track);
      }
      onGrowth();
    });
  }

  /** Takes in more of the clip: about `maxValues` values at most. */
  advance(maxValues: number): void {
    const frames = this.#framesToShow;
    const next = this.#nextSurvey;
    next?.advance(frames, maxValues);
    if (next && next.frames >= Math.min(frames, this.#survey.frames)) this.#adopt(next);
    if (!next) this.#survey.advance(frames, maxValues);
    for (const column of this.#scene?.extend() ?? []) this.#listener.onColumn(column);
  }

  openScene(pixels: number): Scene {
    this.#scene = new ClipScene(this.#clip, this.#survey, this.timeRange, pixels);
    this.#scene.extend();
    return this.#scene;
  }

  describe(): string {
    const [from, to] = this.timeRange;
    if (!this.#timeRange) return `over ${describeLength(to - from)}`;
    return describeSpan([Math.max(0, from), to]);
  }

  close(): void {
    this.#unwatch();
    this.#scene = this.#nextSurvey = undefined;
  }

  get #framesToShow(): number {
    return Math.min(countFrames(this.#clip, this.#survey.track), this.#frozenFrames ?? Number.POSITIVE_INFINITY);
  }

  #unwatch(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  #openSurvey(track: Track): Survey {
    const [start, end] = this.#findExtent(track);
    return new Survey(this.#clip, track, Math.round((end - start) / this.#clip.info.hopDuration));
  }

  #adopt(survey: Survey): void {
    this.#survey = survey;
    this.#scene = this.#nextSurvey = undefined;
    this.#listener.onBreak();
  }

  #updateExtent(): void {
    const [start, end] = this.#extent;
    this.#extent = this.#findExtent(this.#survey.track);
    const hasMoved = this.#extent[0] !== start || this.#extent[1] !== end;
    if (hasMoved && !this.#timeRange) this.#listener.onBreak();
  }

  #findExtent(track: Track): Range {
    const clip = this.#clip;
    const { hopDuration } = clip.info;
    const start = (clip.times[0] ?? 0) - hopDuration / 2;
    const end = start + Math.max(1, countFrames(clip, track)) * hopDuration;
    const isCutShort = canGrow(clip) && clip.duration > end + (clip.isGrowing ? 0 : MOST_SECONDS_UNFRAMED);
    return [start, isCutShort ? clip.duration : end];
  }
}
