/** Boxes and arrows, whose graph library is fetched only for a program that has records. */

import { lazily } from "../ui/lazily";

export const Boxes = lazily(async () => (await import("../pictures/BoxesAndArrows")).BoxesAndArrows);
