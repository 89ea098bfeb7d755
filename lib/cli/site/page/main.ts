// The extension that gives JupyterLite the course's kernel.
import { KERNELSPEC } from "../../kernel/portable/identity";
import type { Request } from "../../kernel/portable/requests";
import { EXTENSION } from "../protocol";
import { Drive } from "./drive";
import type { Contents, KernelClient, KernelOptions, KernelSpecs, SharedPackages } from "./jupyterlite";
import { Relay, type RelayOptions } from "./relay";
import { saveWithoutControls } from "./saving";

/** The build fills these in: its time in milliseconds, and the style sheet of the course's JupyterLab. */
declare const BUILT: number;
declare const STYLE: string;

/** This script is extensions/NAME/static/remoteEntry.js. */
const SCRIPT = (document.currentScript as HTMLScriptElement).src;
const WORKER_URL = new URL(`worker.js?v=${BUILT}`, SCRIPT).href;
const FILES_URL = new URL("../../../files/", SCRIPT).href;

function plugin(lite: SharedPackages["@jupyterlite/services"], lab: SharedPackages["@jupyterlab/services"]): object {
  const relays = new Map<string, Relay>();

  // JupyterLite's own handling of messages lacks comms' replies and the cancelling of queued cells, so it is not used.
  class CourseKernel extends lite.BaseKernel {
    private readonly relay: Relay;

    constructor(options: KernelOptions, drive: Drive) {
      super(options);
      const send: RelayOptions["send"] = (parentHeader, channel, msgType, content, metadata) => {
        const { session } = parentHeader;
        options.sendMessage(
          lab.KernelMessage.createMessage({ channel, msgType, session, parentHeader, content, metadata }),
        );
      };
      this.relay = new Relay({ workerUrl: WORKER_URL, folder: options.location, drive, send });
      relays.set(options.id, this.relay);
    }

    override async handleMessage(request: Request): Promise<void> {
      this.relay.receive(request);
    }

    override dispose(): void {
      this.relay.close();
      super.dispose();
    }
  }

  function activate(app: { serviceManager: { contents: Contents } }, specs: KernelSpecs, client: KernelClient): void {
    const { contents } = app.serviceManager;
    const drive = new Drive(contents, { filesUrl: FILES_URL, built: BUILT });
    specs.register({
      spec: { ...KERNELSPEC, argv: [], resources: {} },
      create: async (options) => new CourseKernel(options, drive),
    });
    // JupyterLite's own Interrupt only drops the waiting cells, and never tells the kernel.
    client.interrupt = async (id) => relays.get(id)?.interrupt();
    saveWithoutControls(contents);
    document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
  }

  return { id: `${EXTENSION}:kernel`, autoStart: true, requires: [lite.IKernelSpecs, lite.IKernelClient], activate };
}

// JupyterLab loads an extension as a container of webpack's module federation: `init` is handed the page's shared
// packages, by name and version, and `get` gives the extension's module. Writing those two here spares the build webpack.
type SharedScope = Record<string, Record<string, { get(): Promise<() => unknown> }>>;
let scope: SharedScope;

async function shared<Name extends keyof SharedPackages>(name: Name): Promise<SharedPackages[Name]> {
  const [provided] = Object.values(scope[name]);
  return (await provided.get())() as SharedPackages[Name];
}

const page = globalThis as { _JUPYTERLAB?: Record<string, object> };
page._JUPYTERLAB ??= {};
page._JUPYTERLAB[EXTENSION] = {
  init(given: SharedScope) {
    scope = given;
  },
  async get() {
    const [lite, lab] = await Promise.all([shared("@jupyterlite/services"), shared("@jupyterlab/services")]);
    return () => ({ __esModule: true, default: plugin(lite, lab) });
  },
};
