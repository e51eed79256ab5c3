import { format } from 'prettier';

export const print = async (markdown) =>
  console.log(await format(markdown, { parser: 'markdown' }));
