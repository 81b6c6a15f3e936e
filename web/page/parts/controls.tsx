// The controls that all views share.

import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";

import { Failure } from "../library/calls.ts";
import { announce, keystroke } from "../session.ts";
import type { Document } from "../session.ts";
import { explained } from "../words.ts";
import type { Content } from "../work/content.ts";

/** Does what a visitor asked for. If that fails, a notice says why. */
export async function act(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof Failure)) {
      throw error;
    }
    announce(explained(error, "the file"));
  }
}

interface ButtonProps {
  onPress: () => unknown;
  isPrimary?: boolean;
  /** It keeps the keyboard's focus all the same. */
  isDisabled?: boolean;
  label?: string;
  children: ComponentChildren;
}

export function Button({ onPress, isPrimary = false, isDisabled = false, label, children }: ButtonProps): VNode {
  const press = (): void => {
    if (!isDisabled) {
      void act(onPress);
    }
  };
  return (
    <button
      type="button"
      class={isPrimary ? "primary" : undefined}
      aria-disabled={isDisabled}
      aria-label={label}
      onClick={press}
    >
      {children}
    </button>
  );
}

export function FileButton({
  onOpen,
  ...rest
}: Omit<ButtonProps, "onPress"> & { onOpen: (file: File) => Promise<void> }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const take = (field: HTMLInputElement): void => {
    const file = field.files?.[0];
    if (file) {
      void act(() => onOpen(file)).then(() => (field.value = ""));
    }
  };
  return (
    <>
      <Button {...rest} onPress={() => input.current?.click()} />
      <input ref={input} type="file" hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}

export function UndoButtons<C extends Content>({ document }: { document: Document<C> }): VNode {
  return (
    <>
      <Button isDisabled={!document.canUndo} onPress={() => document.step("undo")}>
        Undo
      </Button>
      {document.canRedo && <Button onPress={() => document.step("redo")}>Redo</Button>}
    </>
  );
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  /** Each is a value, or a value and its text. */
  options: (Value | [Value, string])[];
  onChoose: (value: Value) => void;
  isDisabled?: boolean;
}

export function Choice<Value extends string | number>({
  label,
  value,
  options,
  onChoose,
  isDisabled,
}: ChoiceProps<Value>): VNode {
  const pairs = options.map((option): [Value, string] => (Array.isArray(option) ? option : [option, String(option)]));
  const choose = (index: number): void => {
    onChoose(pairs[index]?.[0] ?? value);
  };
  return (
    <label>
      <span>{label}</span>
      <select value={value} disabled={isDisabled} onChange={(event) => choose(event.currentTarget.selectedIndex)}>
        {pairs.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

interface FieldProps {
  label: string;
  value: string;
  placeholder?: string;
  isNumber?: boolean;
  /** `group` is for undoing the keystrokes of a value together. */
  onType: (text: string, group: object) => void;
}

export function Field({ label, value, placeholder, isNumber = false, onType }: FieldProps): VNode {
  return (
    <label class={isNumber ? "short" : "wide"}>
      <span>{label}</span>
      <input
        value={value}
        placeholder={placeholder}
        inputMode={isNumber ? "numeric" : "text"}
        autocomplete="off"
        autocapitalize="off"
        onInput={({ currentTarget: input }) => onType(input.value, keystroke(label, value, input.value))}
      />
    </label>
  );
}

export function Tick({
  isOn,
  onToggle,
  children,
}: {
  isOn: boolean;
  onToggle: (isOn: boolean) => void;
  children: ComponentChildren;
}): VNode {
  return (
    <label class="tick">
      <input type="checkbox" checked={isOn} onChange={(event) => onToggle(event.currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

export function Section({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <details class="section">
      <summary>{title}</summary>
      {children}
    </details>
  );
}

/** Something to do, with a sentence about it. */
export interface Offer {
  name: string;
  about: string;
  take: () => unknown;
}

export function Offers({ offers }: { offers: Offer[] }): VNode {
  return (
    <ul class="offers">
      {offers.map(({ name, about, take }) => (
        <li key={name}>
          <Button onPress={take}>{name}</Button>
          <span>{about}</span>
        </li>
      ))}
    </ul>
  );
}

/** The command that asks the same. */
export function Command({ text }: { text: string }): VNode {
  return (
    <>
      <p class="note">This command asks the same. Any file that it names is in the Save menu.</p>
      <code class="command">{text}</code>
    </>
  );
}
