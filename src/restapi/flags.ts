import { type Command, Option } from "commander";
import { Failure, messageOf } from "./failure.js";

export interface Flag {
  readonly description: string;
  /** The heading that `--help` lists it under. */
  readonly group?: string;
  readonly short?: string;
  /** What `--help` calls its value. A flag with none is a switch. */
  readonly placeholder?: string;
  /** The environment variable to read when the flag is not given. */
  readonly env?: string;
  readonly default?: string;
  readonly repeatable?: true;
  /** Turns the text into a value. It throws to refuse the text. */
  readonly parse?: (text: string) => unknown;
}

export type Flags = Readonly<Record<string, Flag>>;

export type FlagValues<F extends Flags> = {
  [Name in keyof F]: F[Name] extends { placeholder: string } ? Values<F[Name]> : boolean;
};

type Values<F> = F extends { repeatable: true }
  ? Value<F>[]
  : Value<F> | (F extends { default: string } ? never : undefined);

type Value<F> = F extends { parse: (text: string) => infer Parsed } ? Parsed : string;

export function addFlags(command: Command, flags: Flags): Command {
  for (const [name, flag] of Object.entries(flags)) {
    const { short, placeholder, env, group = "Options" } = flag;
    const usage = `${short ? `-${short}, ` : ""}--${name}${placeholder ? ` <${placeholder}>` : ""}`;
    const notes = [env && `env: ${env}`, flag.default && `default: ${flag.default}`].filter(
      Boolean,
    );
    const option = new Option(
      usage,
      flag.description + (notes.length ? ` (${notes.join(", ")})` : ""),
    );
    if (placeholder) option.argParser((text, earlier: string[] = []) => [...earlier, text]);
    command.addOption(option.helpGroup(`${group}:`));
  }
  return command;
}

export function readFlags<F extends Flags>(command: Command, flags: F): FlagValues<F> {
  const values = Object.entries(flags).map(([name, flag]) => {
    const given: unknown = command.getOptionValue(new Option(`--${name}`).attributeName());
    return [name, readFlag(name, flag, given)];
  });
  return Object.fromEntries(values);
}

function readFlag(name: string, flag: Flag, given: unknown): unknown {
  const inherited = (flag.env && process.env[flag.env]) || undefined;
  if (!flag.placeholder) return given === true || !/^(0|false)$/i.test(inherited ?? "0");
  const texts = Array.isArray(given) ? given : [inherited ?? flag.default ?? []].flat();
  try {
    const values = texts.map((text: string) => (flag.parse ? flag.parse(text) : text));
    return flag.repeatable ? values : values.at(-1);
  } catch (error) {
    throw new Failure(`${!given && inherited ? flag.env : `--${name}`}: ${messageOf(error)}`, 2);
  }
}
