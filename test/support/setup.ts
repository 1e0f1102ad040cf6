// What the machine's own terminal has set must not decide what the tests see.
const AMBIENT =
  /^(CI|GITHUB_ACTIONS|TMUX.*|STY|ZELLIJ|TERM_PROGRAM|TERMINAL_EMULATOR|(NO|FORCE)_COLOR|NODE_DISABLE_COLORS|CLICOLOR.*|WT_SESSION|TERM_FEATURES|PTYXIS_VERSION|COLORTERM|COLUMNS|LC_.*|(FOOTLIGHTS|TQDM|TURBO)_.*)$/;

for (const name of Object.keys(process.env)) if (AMBIENT.test(name)) delete process.env[name];
Object.assign(process.env, { TERM: 'xterm-256color', LANG: 'C.UTF-8' });
