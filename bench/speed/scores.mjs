// `orders` lists, for each order of the rows, the seconds of each column's rounds.
import { geometricMean, median, speedUp } from './measure.mjs';

export const OPERATIONS = ['encode', 'decode'];

export const secondsOf = (orders, column) => median(orders.map((times) => median(times[column])));

export const fastestOf = (orders, peers) =>
  peers.reduce((best, peer) => (secondsOf(orders, peer) < secondsOf(orders, best) ? peer : best));

/** In each order, how many times as fast a column is as the peer that is fastest there. */
export const leadsByOrder = (orders, column, peers) =>
  orders.map((times) => Math.min(...peers.map((peer) => speedUp(times[column], times[peer]))));

export const lead = (orders, column, peers) => median(leadsByOrder(orders, column, peers));

export const lowestLead = (orders, column, peers) =>
  Math.min(...leadsByOrder(orders, column, peers));

export const meanOfRows = (rows, ratioOf) => geometricMean(rows.map(ratioOf));

export const worstOfRows = (rows, ratioOf) => Math.min(...rows.map(ratioOf));

/** A case with several rows counts once. */
export function meanOfCases(rows, ratioOf) {
  const groups = [...new Set(rows.map((row) => row.group))];
  return geometricMean(
    groups.map((group) =>
      meanOfRows(
        rows.filter((row) => row.group === group),
        ratioOf,
      ),
    ),
  );
}
