import { openReader } from 'melstream';

self.onconnect = ({ ports: [port] }) => {
  port.onmessage = ({ data }) => {
    const reader = openReader(data);
    const answer = (text: string) => reader.close().then(() => port.postMessage(text));
    reader.subscribe(() => answer('a frame'));
    reader.on('error', ({ code }) => answer(code));
  };
};
