// The eigenpairs of small real symmetric matrices, by Jacobi's rotations. spectra.py has NumPy's counterparts.

/** Diagonalizes the n × n matrix `a` in place. The rotations are gathered in `v`, if it is given. */
function jacobi(a, v, n) {
  for (let sweep = 0, turned = true; turned && sweep < 50; sweep++) {
    turned = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const [off, first, second] = [a[p * n + q], a[p * n + p], a[q * n + q]];
        if (!(Math.abs(off) > 1e-17 * (Math.abs(first) + Math.abs(second)))) continue;
        turned = true;
        const cot = (second - first) / (2 * off);
        const t = (cot < 0 ? -1 : 1) / (Math.abs(cot) + Math.sqrt(1 + cot * cot));
        const c = 1 / Math.sqrt(1 + t * t);
        const s = t * c;
        for (let k = 0; k < n; k++) {
          const x = a[k * n + p], y = a[k * n + q];
          a[k * n + p] = a[p * n + k] = c * x - s * y;
          a[k * n + q] = a[q * n + k] = s * x + c * y;
          if (!v) continue;
          const u = v[k * n + p], w = v[k * n + q];
          v[k * n + p] = c * u - s * w;
          v[k * n + q] = s * u + c * w;
        }
        a[p * n + p] = first - t * off;
        a[q * n + q] = second + t * off;
        a[p * n + q] = a[q * n + p] = 0;
      }
    }
  }
}

/** For each matrix, a row of eigenvalues, the largest first; `withVectors`, the eigenvectors stand below them. */
export function eigenpairs(matrices, n, withVectors) {
  const [count, size] = [matrices.length / (n * n), withVectors ? n + n * n : n];
  const out = new Float64Array(count * size).fill(NaN);
  const [a, v, order] = [new Float64Array(n * n), new Float64Array(n * n), [...Array(n).keys()]];
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < n * n; i++) [a[i], v[i]] = [matrices[k * n * n + i], +(i % (n + 1) === 0)];
    if (!a.every(Number.isFinite)) continue;
    jacobi(a, withVectors && v, n);
    order.sort((i, j) => a[j * n + j] - a[i * n + i] || j - i);
    order.forEach((from, to) => {
      out[k * size + to] = a[from * n + from];
      if (!withVectors) return;
      let largest = 0; // this entry is made positive
      for (let i = 0; i < n; i++) if (Math.abs(v[i * n + from]) > Math.abs(largest) + 1e-9) largest = v[i * n + from];
      for (let i = 0; i < n; i++) out[k * size + n + i * n + to] = Math.sign(largest) * v[i * n + from];
    });
  }
  return out;
}

/** For a sequence of eigenvector matrices, the column that continues each column of the first. */
export function followed(vectors, n) {
  const places = [...Array(n).keys()];
  for (let k = 1; k < vectors.length / (n * n); k++) {
    const pairs = [];
    for (let curve = 0; curve < n; curve++) {
      for (let j = 0; j < n; j++) {
        let overlap = 0;
        for (let i = 0; i < n; i++) overlap += vectors[((k - 1) * n + i) * n + places[(k - 1) * n + curve]] * vectors[(k * n + i) * n + j];
        pairs.push([Math.abs(overlap), curve, j]);
      }
    }
    const next = Array(n).fill(-1);
    for (const [, curve, j] of pairs.sort((a, b) => b[0] - a[0])) if (next[curve] < 0 && !next.includes(j)) next[curve] = j;
    places.push(...next);
  }
  return places;
}
