// Live controls, spoken to Jupyter's stock widgets by the `jupyter.widget` protocol, version 2.1. The kernel opens one
// comm for each model, with the model's state, and either side then sends updates to that state.
import { type Control, type ControlValues, startingValues } from "../../../notebook/controls";
import type { MimeBundle } from "../../../notebook/output";
import { uniqueId } from "./unique-id";

/** Sends a message of the given type to the notebook, on behalf of one request. */
export type Publish = (type: string, content: object, metadata?: object) => void;

/** The content of a message on a comm. */
export interface CommContent {
  comm_id: string;
  target_name?: string;
  data?: { method?: string; state?: State };
}

/** Runs the user's function, and returns what it showed. */
export type Draw = (values: ControlValues) => MimeBundle[];

type State = Record<string, unknown>;

/** The controls of one call of `interact`, and the output under them. */
interface Panel {
  /** The notebook's id for the cell that made it. */
  cellId: string | undefined;
  values: ControlValues;
  draw: Draw;
  outputId: string;
  isStale: boolean;
}

interface Model {
  state: State;
  panel: Panel;
  control?: Control;
}

const TARGET = "jupyter.widget";
const PROTOCOL = { version: "2.1.0" };
const MODULES = {
  base: ["@jupyter-widgets/base", "2.0.0"],
  controls: ["@jupyter-widgets/controls", "2.0.0"],
  output: ["@jupyter-widgets/output", "1.0.0"],
};
/** The room for a label, in ems for each of its characters, and for the control beside it. */
const [EMS_PER_CHARACTER, CONTROL_EMS] = [0.6, 28];

function modelOf(module: keyof typeof MODULES, name: string, state: State): State {
  const [moduleName, version] = MODULES[module];
  const isStyle = name.endsWith("Style");
  return {
    _model_module: moduleName,
    _model_module_version: version,
    _model_name: `${name}Model`,
    _view_module: isStyle ? MODULES.base[0] : moduleName,
    _view_module_version: version,
    _view_name: isStyle ? "StyleView" : `${name}View`,
    ...state,
  };
}

function controlModel(control: Control): State {
  const description = control.label;
  if (control.kind === "checkbox") return modelOf("controls", "Checkbox", { description, value: control.value });
  if (control.kind === "dropdown") {
    const choices = { _options_labels: control.options.map(String), index: control.options.indexOf(control.value) };
    return modelOf("controls", "Dropdown", { description, ...choices });
  }
  const { min, max, step, value, log } = control;
  const range = log ? { base: 10, min: Math.log10(min), max: Math.log10(max) } : { min, max };
  const slider = { description, ...range, step, value, readout_format: ".6~g", continuous_update: true };
  return modelOf("controls", log ? "FloatLogSlider" : "FloatSlider", slider);
}

function valueOf(control: Control, state: State): unknown {
  return control.kind === "dropdown" ? control.options[state.index as number] : state.value;
}

function outputsOf(bundles: MimeBundle[]): State {
  return { outputs: bundles.map((data) => ({ output_type: "display_data", data, metadata: {} })) };
}

export class Widgets {
  private readonly models = new Map<string, Model>();

  /** Opens the controls above what `draw` gave at their starting values, and returns the bundle that shows them. */
  open(
    request: { controls: Control[]; draw: Draw; start: MimeBundle[]; cellId?: string },
    publish: Publish,
  ): MimeBundle {
    const { controls, draw, start, cellId } = request;
    const panel: Panel = { cellId, values: startingValues(controls), draw, outputId: uniqueId(), isStale: false };
    const add = (state: State, control?: Control, comm_id: string = uniqueId()): string => {
      this.models.set(comm_id, { state, panel, control });
      publish("comm_open", { comm_id, target_name: TARGET, data: { state, buffer_paths: [] } }, PROTOCOL);
      return comm_id;
    };
    const reference = (id: string): string => `IPY_MODEL_${id}`;

    const labelEms = Math.ceil(EMS_PER_CHARACTER * Math.max(...controls.map(({ label }) => label.length))) + 1;
    const style = reference(add(modelOf("controls", "DescriptionStyle", { description_width: `${labelEms}em` })));
    const layout = reference(
      add(modelOf("base", "Layout", { width: `${labelEms + CONTROL_EMS}em`, max_width: "98%" })),
    );
    const rows = controls.map((control) => add({ ...controlModel(control), style, layout }, control));
    const output = add(modelOf("output", "Output", outputsOf(start)), undefined, panel.outputId);
    const model_id = add(modelOf("controls", "VBox", { children: [...rows, output].map(reference) }));
    return { "application/vnd.jupyter.widget-view+json": { model_id, version_major: 2, version_minor: 0 } };
  }

  /** Frees the controls that an earlier run of this cell made. */
  closeCell(cellId: string, publish: Publish): void {
    for (const [comm_id, { panel }] of this.models) {
      if (panel.cellId !== cellId) continue;
      this.models.delete(comm_id);
      publish("comm_close", { comm_id, data: {} });
    }
  }

  /** The content of `comm_info_reply`. */
  comms(target: string = TARGET): object {
    const ids = target === TARGET ? [...this.models.keys()] : [];
    return Object.fromEntries(ids.map((id) => [id, { target_name: TARGET }]));
  }

  /** Takes a message of any type, and acts on those of comms. */
  handle(type: string, content: CommContent, publish: Publish): void {
    if (type === "comm_msg") this.handleMessage(content, publish);
    if (type === "comm_close") this.models.delete(content.comm_id);
    // The page opens a comm of its own to ask for every model's state. The protocol has any other closed at once.
    if (type === "comm_open" && content.target_name !== `${TARGET}.control`)
      publish("comm_close", { comm_id: content.comm_id, data: {} });
  }

  /** A moved control only marks its panel as stale, so that `redraw` can pass over values that are already old. */
  private handleMessage({ comm_id, data }: CommContent, publish: Publish): void {
    const reply = (answer: object): void => publish("comm_msg", { comm_id, data: { ...answer, buffer_paths: [] } });
    if (data?.method === "request_states") return reply({ method: "update_states", states: this.states() });
    const model = this.models.get(comm_id);
    if (!model) return;
    const { state, control, panel } = model;
    if (data?.method === "request_state") return reply({ method: "update", state });
    if (data?.method !== "update" || !control) return;
    Object.assign(state, data.state);
    reply({ method: "echo_update", state: data.state });
    panel.values = { ...panel.values, [control.name]: valueOf(control, state) };
    panel.isStale = true;
  }

  get isStale(): boolean {
    return [...this.models.values()].some(({ panel }) => panel.isStale);
  }

  /** Draws each stale panel at its latest values. Setting an output's state replaces it without a flicker. */
  redraw(publish: Publish): void {
    for (const [comm_id, { panel, state }] of [...this.models]) {
      if (!panel.isStale || comm_id !== panel.outputId) continue;
      panel.isStale = false;
      const outputs = outputsOf(panel.draw(panel.values));
      Object.assign(state, outputs);
      publish("comm_msg", { comm_id, data: { method: "update", state: outputs, buffer_paths: [] } });
    }
  }

  private states(): object {
    const entries = [...this.models].map(([id, { state }]) => [
      id,
      {
        model_name: state._model_name,
        model_module: state._model_module,
        model_module_version: state._model_module_version,
        state,
      },
    ]);
    return Object.fromEntries(entries);
  }
}
