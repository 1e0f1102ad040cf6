import { checkOptions } from '../support/checks.js';
import { warnOnce } from '../support/warn.js';
import { SHARED_MANAGER_KEY, type SharedManagerSlot } from './copy-contract.js';
import { coreOf, Manager } from './manager.js';
import { checkDefaults, MANAGER_RULES, type ManagerConfig, type ManagerOptions, settingsOf } from './options.js';

function getSlot(): SharedManagerSlot<Manager> {
  const holder = globalThis as { [SHARED_MANAGER_KEY]?: SharedManagerSlot<Manager> };
  if (!holder[SHARED_MANAGER_KEY]) Object.defineProperty(holder, SHARED_MANAGER_KEY, { value: { options: {} } });
  return holder[SHARED_MANAGER_KEY] as SharedManagerSlot<Manager>;
}

/** The manager that the top-level functions use. Once it has been stopped, a new one takes its place. */
export function getManager(...options: never[]): Manager {
  if (options.length > 0) {
    throw new TypeError('footlights: getManager() takes no options. Use configure(options), or new Manager(options).');
  }
  const slot = getSlot();
  if (slot.current === undefined || slot.current.isStopped()) {
    const known = (): ManagerOptions =>
      Object.fromEntries(Object.entries(slot.options).filter(([name]) => Object.hasOwn(MANAGER_RULES, name)));
    const manager = new Manager(known());
    const core = coreOf(manager);
    slot.current = {
      manager,
      isStopped: () => core.isStopped,
      reconfigure: () => core.reconfigure(settingsOf(known())),
    };
  }
  return slot.current.manager;
}

/**
 * Sets options of the shared manager, for all copies of the package in this thread. Options that are left out stay as
 * they are, and the environment overrides them all.
 */
export function configure(options: ManagerConfig): void;
export function configure(options: ManagerOptions): void;
export function configure(options: ManagerConfig): void {
  const checked = checkOptions<ManagerConfig>('configure', options, MANAGER_RULES);
  if (checked.defaults) checked.defaults = checkDefaults(checked.defaults);
  const slot = getSlot();
  Object.assign(slot.options, checked);
  if (slot.current === undefined || slot.current.isStopped()) return;
  const waiting = slot.current.reconfigure().filter((name) => name in checked);
  if (waiting.length === 0) return;
  const names = waiting.map((name) => `"${name}"`).join(' and ');
  warnOnce(`configure ${names}`, `configure() cannot change ${names} until the counters that are open have closed.`);
}
