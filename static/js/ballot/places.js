// A ranking is a list of places, best first; a place is a list of the candidates who share it.
// Each change returns a new ranking.

export const placeOf = (places, who) => places.findIndex((place) => place.includes(who));

const without = (places, who) => places.map((place) => place.filter((each) => each !== who));
const closedUp = (places) => places.filter((place) => place.length);

export const remove = (places, who) => closedUp(without(places, who));

/** Give them a place of their own, above the one now at `index`. */
export function insert(places, who, index) {
  const changed = without(places, who);
  changed.splice(Math.max(index, 0), 0, [who]);
  return closedUp(changed);
}

/** Make them equal with the place now at `index`. */
export function join(places, who, index) {
  if (!places[index] || places[index].includes(who)) return places;
  const changed = without(places, who);
  changed[index].push(who);
  return closedUp(changed);
}

// Someone who shares a place steps out of it first; someone alone passes the next place.
const stride = (places, who) => (places[placeOf(places, who)].length > 1 ? 0 : 1);

export const MOVES = {
  up: (places, who) => insert(places, who, placeOf(places, who) - stride(places, who)),
  down: (places, who) => insert(places, who, placeOf(places, who) + 1 + stride(places, who)),
  equal: (places, who) => join(places, who, placeOf(places, who) - 1),
  separate: (places, who) => insert(places, who, placeOf(places, who) + 1),
  remove,
};
