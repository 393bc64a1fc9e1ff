import { fieldKey } from "./export-fields";

const BAN =
  /^(?:ban(?:ned)?|block(?:ed)?|den(?:y|ied)|drop(?:ped)?|reject(?:ed)?|(?:black|block|deny)list(?:ed)?|forbid(?:den)?|refused?|blackhole)$/;
const LETS_IN =
  /^(?:allow(?:ed)?|(?:allow|white|safe)list(?:ed)?|accept(?:ed)?|permit(?:ted)?|trust(?:ed)?|exempt(?:ed)?|un(?:ban(?:ned)?|block(?:ed)?)|falsepositive|(?:donot|dont|never|not|no)(?:block(?:ed)?|ban(?:ned)?))$/;
const OTHER_ACTION =
  /^(?:pass(?:ed)?|dunno|bypass|skip|ignored?|log(?:only|ged)?|monitor(?:ed|ing)?|observe|watch|alert|warn|count|captcha|(?:managed|js)?challenge|throttled?|ratelimit(?:ed)?|gr[ae]ylist(?:ed)?|simulated|simulban|benign|clean|good|safe|legit(?:imate)?|ok)$/;
const ENDED =
  /^(?:cleared|resolved|expired|inactive|disabled|removed?|deleted?|delisted|revoked|lifted|released|cancell?ed|pending|paused|draft)$/;

const ALLOW_NAME =
  /(?<!dis|not_?|un)(?:allow|white_?list|trust|permit|exempt|bypass|ignore|friend|good|safe)/i;
const BLOCK_NAME =
  /(?<!un|not_?|no_?)(?:bad|block|ban|den[yi]|black|spam|abus|drop|reject|evil|forbid|attack|malicious|disallow)/i;

export function isBan(word: string): boolean {
  return BAN.test(fieldKey(word));
}

/** A word that lets someone in, whatever its column is called. */
export function letsIn(word: string): boolean {
  return word.length > 4 && word.length < 30 && LETS_IN.test(fieldKey(word));
}

/** A word that tools use for something short of a ban, or for one that is over. */
export function isNoBan(word: string): boolean {
  const key = word.length < 30 ? fieldKey(word) : "";
  return LETS_IN.test(key) || OTHER_ACTION.test(key) || ENDED.test(key);
}

export function readFlag(text: string): boolean | null {
  if (/^(?:true|t|yes|y|on|1)$/i.test(text)) return true;
  return /^(?:false|f|no|n|off|0)$/i.test(text) ? false : null;
}

/** Whether the name of a set, variable, column or section says that it lists who may come in. */
export function namesAllowed(name: string): boolean {
  return ALLOW_NAME.test(name);
}

export function namesBlocked(name: string): boolean {
  return BLOCK_NAME.test(name) && !namesAllowed(name);
}

/** Whether a column mixes bans with other verdicts. There, a word that we do not know is no ban either. */
export function areVerdicts(cells: readonly string[]): boolean {
  const words = cells.filter((cell) => cell !== "");
  const bans = words.filter(isBan).length;
  return bans > 0 && bans < words.length && (bans * 2 >= words.length || words.some(isNoBan));
}
