const MISSING = 'NA';

/** With thousands separators and `digits` decimals. */
export function fixed(value: number | null, digits = 0): string {
  if (value === null || Number.isNaN(value)) return MISSING;
  if (!Number.isFinite(value)) return value > 0 ? 'Inf' : '-Inf';
  const [whole, decimals] = value
    .toFixed(digits)
    .replace(/^-(?=[0.]*$)/, '')
    .split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (decimals === undefined ? '' : `.${decimals}`);
}

/** To about `digits` significant figures, never dropping whole digits. */
export function significant(value: number | null, digits = 4): string {
  if (value === null || value === 0 || !Number.isFinite(value)) return fixed(value);
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  return decimals > digits + 4 ? value.toExponential(digits - 1) : fixed(value, Math.max(0, decimals));
}

export function percent(share: number | null, digits = 1): string {
  return share === null || Number.isNaN(share) ? MISSING : `${fixed(100 * share, digits)}%`;
}

export function signedPercent(share: number | null, digits = 1): string {
  const text = percent(share, digits);
  return share !== null && share > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}
