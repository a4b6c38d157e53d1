import { join } from 'node:path';
import { finishClip } from '../clip/whole-clip.js';
import { checkRate } from '../config/limits.js';
import type { Pipeline } from '../engine/pipeline.js';
import { createPipeline, createPlan } from '../features/all.js';
import type { Config, Feature } from '../features/index.js';
import type { Layout } from '../plan/layout.js';
import { AudioFile } from './decode/audio-file.js';
import { decodeMono } from './decode/index.js';
import { FORMATS, type Format } from './formats.js';
import { HeldColumn } from './held-column.js';
import { MatrixFile } from './matrix-file.js';

export interface Settings {
  features: Feature[];
  config: Config;
  format: Format;
  channel: number | undefined;
}

export interface FileSummary {
  seconds: number;
  frames: number;
  badSamples: number;
}

/** Takes one recording's frames from a pipeline to a file for each feature. */
class ClipWriter {
  frames = 0;
  readonly #layout: Layout;
  readonly #outputs: readonly Float32Array[];
  readonly #files = new Map<string, MatrixFile>();
  readonly #held = new Map<string, HeldColumn>();
  readonly #targets: (MatrixFile | HeldColumn | undefined)[];

  constructor(layout: Layout, outputs: readonly Float32Array[], format: Format, folder: string) {
    this.#layout = layout;
    this.#outputs = outputs;
    this.#targets = layout.columns.map((column) => {
      const { name, width, hidden } = column;
      if (!hidden) this.#files.set(name, new MatrixFile(join(folder, name), FORMATS[format](column, layout), width));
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
  readonly #settings: Settings;
  /** Planning takes longer than a short clip does, and a data set tends to have one rate. */
  #latest: { layout: Layout; pipeline: Pipeline } | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Leaves a file in `folder` for each feature, under the feature's name. */
  async extract(path: string, folder: string, onProgress: (bytesRead: number) => void): Promise<FileSummary> {
    const file = new AudioFile(path);
    const blocks = decodeMono(file, this.#settings.channel);
    let writer: ClipWriter | undefined;
    try {
      let next = await blocks.next();
      const { layout, pipeline } = this.#start(next.value.rate);
      writer = new ClipWriter(layout, pipeline.outputs, this.#settings.format, folder);
      let length = 0;
      for (; !next.done; next = await blocks.next()) {
        pipeline.push(next.value.samples, writer.store);
        length += next.value.samples.length;
        onProgress(file.position);
      }
      pipeline.flush(writer.store);
      writer.finish();
      return { seconds: length / layout.inputRate, frames: writer.frames, badSamples: pipeline.badSamples };
    } finally {
      await blocks.return(undefined);
      writer?.close();
      file.close();
    }
  }

  #start(inputRate: number): { layout: Layout; pipeline: Pipeline } {
    if (this.#latest?.layout.inputRate !== inputRate) {
      checkRate(inputRate, "The file's sample rate");
      const { plan, layout } = createPlan(this.#settings.features, this.#settings.config, inputRate);
      this.#latest = { layout, pipeline: createPipeline(plan) };
    }
    this.#latest.pipeline.reset();
    this.#latest.pipeline.badSamples = 0;
    return this.#latest;
  }
}
