import { openReader } from 'melstream';
import { createSpectrogram } from 'melstream/view';

let view: ReturnType<typeof createSpectrogram>;

self.onmessage = async ({ data }) => {
  if (data.canvas) {
    view = createSpectrogram(data.canvas, openReader(data.reader), { feature: 'power', seconds: 1, colorMap: 'grey' });
    return;
  }
  try {
    view.update({ colorMap: data.colorMap });
    const { width, height } = await createImageBitmap(await view.toPng());
    postMessage({ width, height });
  } catch (error) {
    postMessage({ refusal: error.message });
  }
};
