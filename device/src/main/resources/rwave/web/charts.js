// Draws the two pictures of the live page.

export const RATE_HZ = 125;
// One small square of ECG paper, which is 40 ms wide and, at the usual gain, 0.1 mV high.
const SQUARE_PX = 6;
const PX_PER_S = 25 * SQUARE_PX;
const BLANK_S = 0.25;
const TACHOGRAM_S = 120;

const colour = name => getComputedStyle(document.body).getPropertyValue(`--${name}`);

function clear(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  return { pen, width, height };
}

// Joins the points with a line, which breaks at each null.
function stroke(pen, style, thickness, points) {
  pen.strokeStyle = style;
  pen.lineWidth = thickness;
  pen.lineJoin = 'round';
  pen.beginPath();
  points.forEach((point, i) => point && (points[i - 1] ? pen.lineTo(...point) : pen.moveTo(...point)));
  pen.stroke();
}

function mark(pen, origin, x, y, size) {
  if (origin === 'interpolated') {
    const corners = [[x, y - size], [x + size, y], [x, y + size], [x - size, y], [x, y - size]];
    stroke(pen, colour('interpolated'), 2, corners);
  } else {
    pen.fillStyle = colour('detected');
    pen.fill(new Path2D(`M${x - size} ${y - size}h${2 * size}l${-size} ${2 * size}z`));
  }
}

function drawPaper(pen, width, height) {
  for (const [step, style] of [[SQUARE_PX, '#fbeaea'], [5 * SQUARE_PX, '#efbcbc']]) {
    const lines = [];
    for (let at = 0.5; at < Math.max(width, height); at += step) {
      lines.push([at, 0], [at, height], null, [0, at], [width, at], null);
    }
    stroke(pen, style, 1, lines);
  }
}

// The value of a large square: a round number that lets the usual beat fit. A burst of noise does not change it.
function perLargeSquare(samples) {
  const peaks = [];
  for (let at = 0; at < samples.length; at += 2 * RATE_HZ) {
    peaks.push(Math.max(...samples.slice(at, at + 2 * RATE_HZ).map(Math.abs)));
  }
  const usual = peaks.filter(peak => peak > 0).sort((a, b) => a - b);
  const needed = (usual[Math.floor(usual.length / 3)] ?? 1) / 3.2;
  const power = 10 ** Math.floor(Math.log10(needed));
  return Number(([1, 2, 5, 10].find(digit => digit * power >= needed) * power).toPrecision(1));
}

// Sweeps up to the sample `now`; `trace.first` is the index of its first sample. Returns the value of a large square.
export function drawEcg(canvas, trace, beats, now) {
  const { pen, width, height } = clear(canvas);
  drawPaper(pen, width, height);
  const square = perLargeSquare(trace.samples);
  const xOf = timeS => (timeS * PX_PER_S) % width;
  const fromS = now / RATE_HZ - width / PX_PER_S + BLANK_S;
  const points = [];
  for (let i = Math.max(trace.first, Math.ceil(fromS * RATE_HZ)); i < now; i++) {
    const value = trace.samples[i - trace.first] ?? null;
    const x = xOf(i / RATE_HZ);
    if (x < xOf((i - 1) / RATE_HZ)) {
      points.push(null);
    }
    points.push(value === null ? null : [x, height / 2 - 5 * SQUARE_PX * value / square]);
  }
  stroke(pen, colour('ink'), 1.4, points);
  for (const beat of beats.filter(({ time_s }) => time_s > fromS && time_s < now / RATE_HZ)) {
    pen.fillStyle = '#fff';
    pen.fillRect(xOf(beat.time_s) - 8, 2, 16, 16);
    mark(pen, beat.origin, xOf(beat.time_s), 10, 5.5);
  }
  return square;
}

export function drawTachogram(canvas, beats, nowS) {
  const { pen, width, height } = clear(canvas);
  const [left, top, right, bottom] = [40, 8, width - 12, height - 20];
  const shown = beats.filter(beat => beat.time_s > nowS - TACHOGRAM_S);
  const timed = shown.filter(beat => beat.rr_ms !== null);
  const intervals = timed.length ? timed.map(beat => beat.rr_ms) : [600, 999];
  const low = 200 * Math.floor(Math.min(...intervals) / 200);
  const high = 200 * Math.floor(Math.max(...intervals) / 200 + 1);
  const xOf = timeS => right - (right - left) * (nowS - timeS) / TACHOGRAM_S;
  const yOf = rrMs => bottom - (bottom - top) * (rrMs - low) / (high - low);

  pen.font = '12px system-ui, sans-serif';
  pen.fillStyle = colour('faint');
  pen.textAlign = 'right';
  for (const rrMs of [low, (low + high) / 2, high]) {
    stroke(pen, colour('line'), 1, [[left, yOf(rrMs)], [right, yOf(rrMs)]]);
    pen.fillText(rrMs, left - 6, yOf(rrMs) + 4);
  }
  pen.textAlign = 'center';
  for (let agoS = 0; agoS <= TACHOGRAM_S; agoS += 30) {
    pen.fillText(agoS ? `−${agoS} s` : 'now', xOf(nowS - agoS), height - 4);
  }
  stroke(pen, colour('faint'), 1, shown.map(beat => beat.rr_ms && [xOf(beat.time_s), yOf(beat.rr_ms)]));
  timed.forEach(beat => mark(pen, beat.origin, xOf(beat.time_s), yOf(beat.rr_ms), 3));
}
