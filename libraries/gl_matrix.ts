export * from "npm:gl-matrix@3.4.4";
