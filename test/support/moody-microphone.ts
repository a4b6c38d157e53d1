/**
 * An init script. `window.microphone.answer` says how the next prompt ends: 'allow', 'refuse' or 'never'.
 * `window.microphone.unplug()` ends the tracks as a lost device does.
 */
export function installMoodyMicrophone() {
  const tracks = [];
  const unplug = () => {
    for (const track of tracks.splice(0)) {
      track.stop();
      track.dispatchEvent(new Event('ended'));
    }
  };
  window.microphone = { answer: 'allow', unplug };
  const { getUserMedia } = MediaDevices.prototype;
  MediaDevices.prototype.getUserMedia = async function (constraints) {
    if (window.microphone.answer === 'never') await new Promise(() => {});
    if (window.microphone.answer === 'refuse') throw new DOMException('Permission denied', 'NotAllowedError');
    const stream = await getUserMedia.call(this, constraints);
    tracks.push(...stream.getTracks());
    return stream;
  };
}

export const answerPrompts = (page, answer: 'allow' | 'refuse' | 'never') =>
  page.evaluate((value) => Object.assign(window.microphone, { answer: value }).answer, answer);

export const unplug = (page) => page.evaluate(() => window.microphone.unplug());
