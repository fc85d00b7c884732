// Translucent faces with correct depth: each pixel keeps all that covers it, in order from the reader.

const MOST_PIXELS = 400_000; // beyond this the faces are painted smaller and enlarged; lines stay sharp

export function rasterizer() {
  const canvas = document.createElement("canvas");
  let width, height, ratio, image, first, count;
  // Fragments: the next one in the same pixel, the depth, how far a line may lie behind and still show, and RGBA.
  let [next, depth, slack, colour] = [new Int32Array(), new Float32Array(), new Float32Array(), new Uint8Array()];

  function reserve(more) {
    if (count + more <= next.length) return;
    const size = 2 * (count + more);
    const grown = (old, each) => {
      const array = new old.constructor(each * size);
      array.set(old);
      return array;
    };
    [next, depth, slack, colour] = [grown(next, 1), grown(depth, 1), grown(slack, 1), grown(colour, 4)];
  }

  /** Starts a picture of this size, on a screen with so many of its own pixels to one of ours. */
  function begin(across, down, density) {
    ratio = Math.min(Math.max(density, 1.5), Math.sqrt(MOST_PIXELS / (across * down)));
    if (ratio > density && ratio < 1.2 * density) ratio = density; // a copy is much faster than a slight shrinking
    [width, height, count] = [Math.ceil(across * ratio), Math.ceil(down * ratio), 1];
    if (image?.width !== width || image.height !== height) {
      Object.assign(canvas, { width, height });
      [image, first] = [new ImageData(width, height), new Int32Array(width * height)];
    }
    first.fill(0);
  }

  /** Corners are [x, y, depth, level]. With `spacing`, level curves are drawn; with `clip`, only levels 0 to 1.
   * A face that `shines` thins those already in front of it, but hardly their level curves. */
  function triangle(p, q, s, [red, green, blue], { opacity, spacing, clip, shines, ink }) {
    if (p[1] > q[1]) [p, q] = [q, p];
    if (q[1] > s[1]) [q, s] = [s, q];
    if (p[1] > q[1]) [p, q] = [q, p];
    const px = p[0] * ratio, py = p[1] * ratio, qx = q[0] * ratio, qy = q[1] * ratio, sx = s[0] * ratio, sy = s[1] * ratio;
    const area = (qx - px) * (sy - py) - (sx - px) * (qy - py);
    if (!(Math.abs(area) > 1e-9)) return;
    const alongX = (k) => ((q[k] - p[k]) * (sy - py) - (s[k] - p[k]) * (qy - py)) / area;
    const alongY = (k) => ((s[k] - p[k]) * (qx - px) - (q[k] - p[k]) * (sx - px)) / area;
    const zx = alongX(2), zy = alongY(2), hx = alongX(3), hy = alongY(3);
    const leeway = 2 + 1.5 * (Math.abs(zx) + Math.abs(zy));
    const pixelsApart = spacing / Math.sqrt(hx * hx + hy * hy);
    const hasLevels = pixelsApart < 1e4, perLevel = 1 / spacing, sharpness = pixelsApart / ratio;
    const z0 = p[2], h0 = p[3], toRed = ink[0] - red, toGreen = ink[1] - green, toBlue = ink[2] - blue;
    for (let row = Math.max(0, Math.ceil(py - 0.5)); row < height && row + 0.5 < sy; row++) {
      const y = row + 0.5;
      const long = px + ((sx - px) * (y - py)) / (sy - py);
      const short = y < qy ? px + ((qx - px) * (y - py)) / (qy - py) : qx + ((sx - qx) * (y - qy)) / (sy - qy);
      const from = Math.max(0, Math.ceil(Math.min(long, short) - 0.5));
      const to = Math.min(width, Math.ceil(Math.max(long, short) - 0.5));
      reserve(to - from);
      for (let column = from; column < to; column++) {
        const level = h0 + hx * (column + 0.5 - px) + hy * (y - py);
        if (clip && (level < 0 || level > 1)) continue;
        const z = z0 + zx * (column + 0.5 - px) + zy * (y - py);
        let line = 0; // how much of the pixel a level curve covers
        if (hasLevels) {
          const place = level * perLevel, away = Math.abs(place - Math.floor(place + 0.5)) * sharpness;
          if (away < 1) line = 0.55 * (1 - away);
        }
        const k = count++, pixel = row * width + column;
        depth[k] = z;
        slack[k] = leeway;
        colour[4 * k] = red + line * toRed;
        colour[4 * k + 1] = green + line * toGreen;
        colour[4 * k + 2] = blue + line * toBlue;
        colour[4 * k + 3] = 255 * (opacity + line * (1 - opacity));
        let before = 0, after = first[pixel];
        for (; after && depth[after] > z; after = next[(before = after)]) {
          if (shines) colour[4 * after + 3] *= (colour[4 * after + 3] / 255) ** 4;
        }
        next[k] = after;
        if (before) next[before] = k;
        else first[pixel] = k;
      }
    }
  }

  function paint(context) {
    if (count === 1) return;
    const data = image.data.fill(0);
    for (let pixel = 0; pixel < first.length; pixel++) {
      if (!first[pixel]) continue;
      let red = 0, green = 0, blue = 0, clear = 1;
      for (let k = first[pixel]; k; k = next[k]) {
        const share = (clear * colour[4 * k + 3]) / 255;
        red += share * colour[4 * k];
        green += share * colour[4 * k + 1];
        blue += share * colour[4 * k + 2];
        clear -= share;
      }
      data[4 * pixel] = red / (1 - clear);
      data[4 * pixel + 1] = green / (1 - clear);
      data[4 * pixel + 2] = blue / (1 - clear);
      data[4 * pixel + 3] = 255 * (1 - clear);
    }
    canvas.getContext("2d").putImageData(image, 0, 0);
    context.save();
    context.imageSmoothingEnabled = Math.abs(context.getTransform().a - ratio) > 0.01;
    context.drawImage(canvas, 0, 0, width / ratio, height / ratio);
    context.restore();
  }

  /** The fraction of the light from a point that passes the faces in front of it. */
  function clearance(x, y, z) {
    const column = Math.floor(x * ratio), row = Math.floor(y * ratio);
    if (!(column >= 0 && column < width && row >= 0 && row < height)) return 1;
    let clear = 1;
    for (let k = first[row * width + column]; k; k = next[k]) {
      if (depth[k] - slack[k] > z) clear *= 1 - colour[4 * k + 3] / 255;
    }
    return clear;
  }

  return { begin, triangle, paint, clearance };
}
