const WIDTH = 100;

/** Indents source that has one statement a line, by its brackets and `case` labels. */
export function indented(source: string): string[] {
  const open: ('block' | 'case')[] = [];
  return source
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .map((line) => {
      const [closes, isCase] = [/^[)\]}]/.test(line), /^case \d+:$/.test(line)];
      if ((closes || isCase) && open.at(-1) === 'case') open.pop();
      if (closes) open.pop();
      const result = '  '.repeat(open.length) + line;
      if (isCase) open.push('case');
      else if (/[([{]$/.test(line)) open.push('block');
      return result;
    });
}

/** Items between brackets: on one line where that is short, otherwise one on each. */
export function bracketed(open: string, items: readonly string[], close: string): string {
  const gap = open.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = open + gap + items.join(', ') + gap + close;
  if (line.length <= WIDTH - 20 && !line.includes('\n')) return line;
  return [open, ...items.map((item) => `${item},`), close].join('\n');
}
