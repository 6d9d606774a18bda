// Turns the server's raw planes into pixels, and draws them under the divider.
const HEADER_BYTES = 28;
const [GREY, YUV] = [0, 1];
const MASK_THRESHOLD = 2;

function parse(buffer) {
  const header = new DataView(buffer);
  const [number, width, height, family, shiftX, shiftY, fullRange] = [0, 1, 2, 3, 4, 5, 6].map(i => header.getInt32(4 * i));
  const chromaWidth = -(-width >> shiftX);
  const chroma = chromaWidth * -(-height >> shiftY);
  let at = HEADER_BYTES;
  const next = size => new Uint8Array(buffer, (at += size) - size, size);
  const planes = () => (family === GREY ? [width * height] : [width * height, chroma, chroma]).map(next);
  return { number, width, height, family, shiftX, shiftY, fullRange, chromaWidth, noisy: planes(), cleaned: planes() };
}

function colour(frame, [first, second = first, third = first], out, left, right) {
  const [kr, kb] = frame.height > 576 ? [0.2126, 0.0722] : [0.299, 0.114];
  const [black, gain, tint] = frame.fullRange ? [0, 1, 2] : [16, 255 / 219, 2 * 255 / 224];
  const [red, blue] = [tint * (1 - kr), tint * (1 - kb)];
  const [greenV, greenU] = [red * kr / (1 - kr - kb), blue * kb / (1 - kr - kb)];
  for (let y = 0; y < frame.height; y++) {
    const chromaRow = (y >> frame.shiftY) * frame.chromaWidth;
    for (let x = left, i = y * frame.width + left; x < right; x++, i++) {
      if (frame.family === YUV) {
        const luma = (first[i] - black) * gain;
        const u = second[chromaRow + (x >> frame.shiftX)] - 128;
        const v = third[chromaRow + (x >> frame.shiftX)] - 128;
        out[4 * i] = luma + red * v;
        out[4 * i + 1] = luma - greenV * v - greenU * u;
        out[4 * i + 2] = luma + blue * u;
      } else {
        out[4 * i] = first[i];
        out[4 * i + 1] = second[i];
        out[4 * i + 2] = third[i];
      }
    }
  }
}

function mask(frame, out, left, right) {
  const planes = frame.family === YUV ? 1 : frame.noisy.length;
  for (let y = 0; y < frame.height; y++) {
    for (let i = y * frame.width + left; i < y * frame.width + right; i++) {
      let changed = false;
      for (let p = 0; p < planes; p++) changed ||= Math.abs(frame.noisy[p][i] - frame.cleaned[p][i]) > MASK_THRESHOLD;
      out[4 * i] = out[4 * i + 1] = out[4 * i + 2] = changed ? 255 : 0;
    }
  }
}

export class Viewer {
  divider = 0.5;
  zoom = 0;
  showsMask = false;
  centre = { x: 0.5, y: 0.5 };
  #full = document.createElement("canvas");
  #canvas;
  #frame;
  #image;
  #scale = 1;

  constructor(canvas) {
    this.#canvas = canvas;
  }

  show(buffer) {
    const frame = this.#frame = parse(buffer);
    if (this.#image?.width !== frame.width || this.#image?.height !== frame.height) {
      this.#image = new ImageData(frame.width, frame.height);
      this.#image.data.fill(255);
      Object.assign(this.#full, { width: frame.width, height: frame.height });
    }
    this.draw();
    return frame.number;
  }

  // By screen pixels.
  pan(right, down) {
    if (!this.#frame) return;
    const move = (share, by, size) => Math.min(1, Math.max(0, share + by * devicePixelRatio / this.#scale / size));
    this.centre = { x: move(this.centre.x, right, this.#frame.width), y: move(this.centre.y, down, this.#frame.height) };
    this.draw();
  }

  // The canvas has one pixel for each of the screen's, so a zoom shows whole pixels and nothing between them.
  draw() {
    const [canvas, frame] = [this.#canvas, this.#frame];
    if (!frame) return;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(size => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const scale = this.#scale = this.zoom || Math.min(width / frame.width, height / frame.height);
    const origin = (room, size, centre) =>
      Math.round(size <= room ? (room - size) / 2 : Math.min(0, Math.max(room - size, room / 2 - centre * size)));
    const left = origin(width, frame.width * scale, this.centre.x);
    const top = origin(height, frame.height * scale, this.centre.y);
    const seam = Math.min(frame.width, Math.max(0, Math.round((this.divider * width - left) / scale)));
    colour(frame, frame.noisy, this.#image.data, 0, seam);
    if (this.showsMask) mask(frame, this.#image.data, seam, frame.width);
    else colour(frame, frame.cleaned, this.#image.data, seam, frame.width);
    this.#full.getContext("2d").putImageData(this.#image, 0, 0);
    const context = canvas.getContext("2d");
    context.imageSmoothingEnabled = scale < 1;
    context.clearRect(0, 0, width, height);
    context.drawImage(this.#full, left, top, frame.width * scale, frame.height * scale);
  }

  // Both pictures whole, side by side, as a PNG.
  snapshot() {
    const frame = this.#frame;
    if (!frame) return;
    const pair = Object.assign(document.createElement("canvas"), { width: 2 * frame.width, height: frame.height });
    [frame.noisy, frame.cleaned].forEach((planes, side) => {
      colour(frame, planes, this.#image.data, 0, frame.width);
      pair.getContext("2d").putImageData(this.#image, side * frame.width, 0);
    });
    Object.assign(document.createElement("a"), { href: pair.toDataURL(), download: `unspeck-${frame.number}.png` }).click();
  }
}
