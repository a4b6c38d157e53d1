import { ChannelFeed } from '../../clip/channel-feed.js';
import { assertValid } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import type { ChannelChoice } from '../../decode/speakers.js';
import type { Pipeline } from '../../engine/pipeline.js';
import { createPipeline, createPlan } from '../../features/all.js';
import { finishClip } from '../../features/finish-clip.js';
import type { Config, Feature } from '../../features/index.js';
import type { Layout } from '../../plan/layout.js';
import { AudioFile } from '../decode/audio-file.js';
import { decodeBlocks } from '../decode/index.js';
import { describeBadSamples } from '../messages.js';
import { FORMATS, type Format } from './formats.js';
import { HeldColumn } from './held-column.js';
import { MatrixFile } from './matrix-file.js';

export interface ExtractSettings {
  features: Feature[];
  config: Config;
  format: Format;
  channel: ChannelChoice | undefined;
  partial: boolean;
}

export interface FileSummary {
  seconds: number;
  warnings: string[];
  /** Whether the recording broke off, and only its start was taken. */
  isPartial: boolean;
}

interface PreparedExtraction {
  layout: Layout;
  pipeline: Pipeline;
}

interface Extraction extends PreparedExtraction {
  feed: ChannelFeed;
  writer: ClipWriter;
}

/** Planning takes longer than a short clip does, and a data set tends to have few rates. */
const MAX_PREPARED_RATES = 8;

/** Takes one recording's frames from a pipeline to a file for each feature. */
class ClipWriter {
  frames = 0;
  readonly #layout: Layout;
  readonly #outputs: readonly Float32Array[];
  readonly #files = new Map<string, MatrixFile>();
  readonly #held = new Map<string, HeldColumn>();
  readonly #targets: (MatrixFile | HeldColumn | undefined)[];

  constructor(layout: Layout, outputs: readonly Float32Array[], format: Format, prefix: string) {
    this.#layout = layout;
    this.#outputs = outputs;
    this.#targets = layout.columns.map((column) => {
      const { name, width, hidden } = column;
      if (!hidden) this.#files.set(name, new MatrixFile(prefix + name, FORMATS[format](column, layout), width));
      if (layout.clip?.columns.includes(name)) this.#held.set(name, new HeldColumn(name));
      return this.#held.get(name) ?? this.#files.get(name);
    });
  }

  readonly store = (): void => {
    for (let at = 0; at < this.#targets.length; at++) this.#targets[at]?.append(this.#outputs[at]!);
    this.frames++;
  };

  finish(): void {
    const { clip: clipPlan, columns } = this.#layout;
    const clip = Object.fromEntries([...this.#held].map(([name, { values }]) => [name, values]));
    if (clipPlan) finishClip(clipPlan, clip, this.frames);
    for (const { name, width } of columns) {
      const [file, values] = [this.#files.get(name), clip[name]];
      if (file && values)
        for (let at = 0; at < values.length; at += width) file.append(values.subarray(at, at + width));
      file?.finish();
    }
  }

  close(): void {
    for (const target of [...this.#files.values(), ...this.#held.values()]) target.close();
  }
}

/** Streams recordings to feature files, one after another. */
export class FileExtractor {
  readonly #settings: ExtractSettings;
  /** By input rate. */
  readonly #prepared = new Map<number, PreparedExtraction>();

  constructor(settings: ExtractSettings) {
    this.#settings = settings;
  }

  /** Leaves a file for each feature, whose path is `prefix` and then the feature's name. */
  async extract(path: string, prefix: string, onProgress: (bytesRead: number) => void): Promise<FileSummary> {
    const file = new AudioFile(path);
    let clip: Extraction | undefined;
    let length = 0;
    try {
      const { warnings, isPartial } = await decodeBlocks(file, this.#settings, (block) => {
        clip ??= this.#start(block.rate, prefix);
        clip.feed.pushBlock(block, clip.writer.store);
        length += block.channels[0]!.length;
        onProgress(file.position);
      });
      const { layout, pipeline, feed, writer } = clip!;
      pipeline.flush(writer.store);
      writer.finish();

      if (writer.frames === 0) warnings.add('It is too short for one frame, so its output has no rows.');
      if (pipeline.badSamples > 0) warnings.add(describeBadSamples(pipeline.badSamples));
      for (const warning of feed.warnings) warnings.add(warning);
      return { seconds: length / layout.inputRate, warnings: [...warnings], isPartial };
    } catch (error) {
      clip?.pipeline.reset();
      throw error;
    } finally {
      clip?.writer.close();
      file.close();
    }
  }

  #start(inputRate: number, prefix: string): Extraction {
    const { layout, pipeline } = this.#prepared.get(inputRate) ?? this.#prepare(inputRate);
    pipeline.badSamples = 0;
    const { features, config, format } = this.#settings;
    const feed = new ChannelFeed(pipeline, features, config);
    return { layout, pipeline, feed, writer: new ClipWriter(layout, pipeline.outputs, format, prefix) };
  }

  #prepare(inputRate: number): PreparedExtraction {
    assertValid(inputRate, "The file's sample rate", checkRate);
    const { plan, layout } = createPlan(this.#settings.features, this.#settings.config, inputRate);
    const prepared = { layout, pipeline: createPipeline(plan) };
    if (this.#prepared.size === MAX_PREPARED_RATES) this.#prepared.clear();
    this.#prepared.set(inputRate, prepared);
    return prepared;
  }
}
