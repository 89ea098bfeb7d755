/** Runs a command's work. An error ends it with the message alone and exit code 1; a number is its exit code. */
export function runCommand(work: () => number | void | Promise<number | void>): void {
  Promise.resolve()
    .then(work)
    .then(
      (code) => (process.exitCode = code ?? process.exitCode),
      (error: unknown) => {
        console.error(error instanceof Error ? error.message : error);
        process.exitCode = 1;
      },
    );
}
