// The two parts of a problem that are always on show.

import type { VNode } from "preact";

import { boardOf, hasFile } from "../problem.ts";
import { MAX_ORDER } from "../work/content.ts";
import type { Form } from "../work/content.ts";
import { Choice, Field, range } from "./controls.tsx";

interface Props {
  form: Form;
  onOrder: (order: number) => void;
  onResiduum: (residuum: string, group: object) => void;
}

export function OrderAndResiduum({ form, onOrder, onResiduum }: Props): VNode {
  return (
    <div class="row">
      <Choice
        label="Order"
        value={form.order}
        options={range(1, MAX_ORDER)}
        isDisabled={hasFile(form)}
        onChoose={onOrder}
      />
      <Field label="Residuum" value={boardOf(form).residuum} placeholder="any" isNumber onType={onResiduum} />
      {hasFile(form) && <span class="note">A problem file sets the order, and some of the rules above.</span>}
    </div>
  );
}
