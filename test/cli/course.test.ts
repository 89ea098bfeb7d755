import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copyCourse } from "../../lib/cli/course";
import { courseNotebooks } from "../../lib/cli/package";
import { scratchFolders } from "./scratch";

const scratch = scratchFolders();

test("the course is copied once; an edited notebook is kept and a deleted one comes back", () => {
  const folder = join(scratch(), "new", "course");
  expect(copyCourse(folder)).toEqual({ copied: courseNotebooks(), kept: [] });
  expect(existsSync(join(folder, "data"))).toBe(true);
  expect(copyCourse(folder)).toEqual({ copied: [], kept: [] });

  const [name] = courseNotebooks();
  writeFileSync(join(folder, name), "my work");
  expect(copyCourse(folder)).toEqual({ copied: [], kept: [name] });
  expect(readFileSync(join(folder, name), "utf8")).toBe("my work");

  rmSync(join(folder, name));
  expect(copyCourse(folder)).toEqual({ copied: [name], kept: [] });
});
