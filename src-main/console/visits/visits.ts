import { join } from 'node:path';
import type { Clock } from '#shared/clock';
import { Emitter } from '#shared/emitter';
import { isSimulatedHere } from '../../records/served-simulators';
import { VisitStore } from '../../records/visits/store';
import { VisitWriter } from '../../records/visits/writer';
import type { Connection } from '../connection/connection';
import type { Connections } from '../connection/connections';
import type { Jobs } from '../jobs/jobs';
import { Recorder } from './recorder';

/** Gives each connection its recorder as soon as its link has been open. */
export class Visits {
  readonly store: VisitStore;
  /** A recorder has started, or its status has changed. */
  readonly changed = new Emitter<Recorder>();
  readonly #recorders = new Map<string, Recorder>();

  constructor(services: { clock: Clock; home: string; connections: Connections; jobs: Jobs }) {
    this.store = new VisitStore(services.home, services.clock);
    services.connections.added.on((connection) => {
      const undo = connection.began.on(() => {
        undo();
        this.#record(connection);
      });
    });
    services.jobs.ended.on((job) => this.of(job.connection ?? '')?.finished(job));
  }

  /** Undefined until the connection's link has been open. */
  of(connection: string): Recorder | undefined {
    return this.#recorders.get(connection);
  }

  /** Brings the folders of all open connections up to date. */
  async save(): Promise<void> {
    await Promise.all([...this.#recorders.values()].map((recorder) => recorder.save()));
  }

  /** Waits for the recorders of connections that have been closed. */
  async close(): Promise<void> {
    await Promise.all([...this.#recorders.values()].map(({ ended }) => ended));
  }

  #record(connection: Connection): void {
    const id = this.store.newId();
    const simulated = connection.status.simulator !== null || isSimulatedHere(connection.profile.target);
    const recorder = new Recorder(id, connection, new VisitWriter(join(this.store.root, id)), simulated);
    this.#recorders.set(connection.id, recorder);
    recorder.changed.on(() => this.changed.emit(recorder));
    void recorder.ended.then(() => this.#recorders.delete(connection.id));
    this.changed.emit(recorder);
  }
}
