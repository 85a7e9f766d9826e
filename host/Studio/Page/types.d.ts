// What the server sends: Web/StateJson.cs and Web/LiveSocket.cs write these.

interface Parameter {
  id: string;
  name: string;
  description: string;
  unit: string;
  minimum: number;
  maximum: number;
  default: number;
  range: string;
  isLive: boolean;
  isInteger: boolean;
  isKept: boolean;
  kind: "number" | "choice" | "switch" | "button";
  keywords: { word: string; value: number }[];
}

interface Slot {
  id: string;
  noun: string;
  isRequired: boolean;
  enables: string | null;
  overrides: string | null;
  learns: boolean;
  examples: string[];
}

interface Processor {
  id: string;
  description: string;
  parameters: Parameter[];
  slots: Slot[];
  /** The parameters that need a side chain; null if it takes none. */
  sideChain: string[] | null;
}

interface Catalogue {
  processors: Processor[];
  presets: string[];
  formats: string[];
  mostUploadBytes: number;
  columns: number;
  columnsPerSecond: number;
}

interface Stage {
  id: number;
  processor: string;
  values: Record<string, number | undefined>;
  models: Record<string, { name: string; stamp: number } | undefined>;
}

interface Timeline {
  seconds: number;
  cue: number;
  loop: number[] | null;
  /** Changes with the file. */
  stamp: number;
  /** The file's extension, if that can be written. */
  ownFormat: string | null;
}

interface Waveform {
  least: number[];
  most: number[];
}

/** The number and the name are the last file's. */
interface ExportAnswer {
  remarks: string[];
  number: number;
  name: string;
}

interface State {
  type: "state";
  isPlaying: boolean;
  isBypassed: boolean;
  isRecording: boolean;
  canUndo: boolean;
  canRedo: boolean;
  input: { kind: "silence" | "preset" | "microphone" | "file"; name: string };
  file: string | null;
  timeline: Timeline | null;
  sideChain: string | null;
  format: string | null;
  speaker: string | null;
  microphones: string[];
  speakers: string[];
  stages: Stage[];
  takes: { name: string; seconds: number }[];
  exports: { name: string; file: string }[];
  folder: string;
}

interface Column {
  least: number;
  most: number;
  envelope: number;
  lower: number;
  upper: number;
  hasOnset: boolean;
  bands: number[];
}

interface Sound {
  load: number;
  chainLatency: number;
  deviceLatency: number;
  xruns: number;
  droppedFrames: number;
  takeSeconds: number;
  /** How far a file has been read. */
  position?: number;
  isClipping: boolean;
  /** Present when the columns start afresh. */
  centres?: number[];
  columns: Column[];
  lowestHertz: number;
  highestHertz: number;
  before: number[];
  after: number[];
}

interface Frame {
  type: "frame";
  notice?: string;
  isWarning?: boolean;
  sound?: Sound;
}

interface Drawing {
  seconds: number;
  forces: number[];
}

interface Landmark {
  name: string;
  x: number;
  y: number;
  seconds: number;
  spikes: { seconds: number; hertz: number; amplitude: number }[];
}

interface LandscapeMap {
  landmarks: Landmark[];
  points: { name: string; x: number | null; y: number | null }[];
}

/** A piece of a stage's card. */
interface Part {
  element: HTMLElement;
  update(stage: Stage, state: State): void;
}
