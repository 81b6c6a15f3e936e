// The two parts of a problem that are always on show.

import type { VNode } from "preact";

import { boardOf, hasFile } from "../problem.ts";
import { MAX_ORDER } from "../work/content.ts";
import type { Form } from "../work/content.ts";
import { Choice, Field, range } from "./controls.tsx";

interface Props {
  form: Form;
  /** The residuum that the problem demands, which may come from its file. */
  inForce: string | null | undefined;
  onOrder: (order: number) => void;
  onResiduum: (residuum: string, group: object) => void;
}

export function OrderAndResiduum({ form, inForce, onOrder, onResiduum }: Props): VNode {
  return (
    <div class="row">
      <Choice
        label="Order"
        value={form.order}
        options={range(1, MAX_ORDER)}
        isDisabled={hasFile(form)}
        onChoose={onOrder}
      />
      <Field
        label="Residuum"
        value={boardOf(form).residuum}
        placeholder={inForce ?? "any"}
        isNumber
        onType={onResiduum}
      />
      {hasFile(form) && <span class="note">A problem file sets the order, and some of the rules above.</span>}
    </div>
  );
}
