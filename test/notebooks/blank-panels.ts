/** The numbers of a trace along one axis, from any of the forms that a figure stores them in. */
export function unpack(packed) {
  if (Array.isArray(packed)) return packed;
  const { buffer } = Uint8Array.from(Buffer.from(packed.bdata, "base64"));
  return [...(packed.dtype === "f4" ? new Float32Array(buffer) : new Float64Array(buffer))];
}

function isInView(value, { type, range } = {}) {
  if (typeof value === "string") return true;
  const place = type === "log" ? Math.log10(value) : value;
  return Number.isFinite(place) && (!range || (place >= Math.min(...range) && place <= Math.max(...range)));
}

/** The suffixes of the pairs of axes in a figure that have traces, but no point of them in view. */
export function blankPanels({ data, layout }) {
  const suffixOf = (trace) => (trace.xaxis ?? "x").slice(1);
  const shows = (trace) => {
    if (trace.z) return true;
    const [xaxis, yaxis] = ["x", "y"].map((axis) => layout[`${axis}axis${suffixOf(trace)}`]);
    const ys = unpack(trace.y ?? []);
    const xs = trace.x ? unpack(trace.x) : ys.map((_, i) => trace.x0 + i * trace.dx);
    return ys.some((y, i) => isInView(xs[i], xaxis) && isInView(y, yaxis));
  };
  const suffixes = [...new Set(data.map(suffixOf))];
  return suffixes.filter((suffix) => !data.some((trace) => suffixOf(trace) === suffix && shows(trace)));
}
