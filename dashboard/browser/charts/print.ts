/** A saved chart is drawn afresh: on white, at one size, whatever the screen and the theme. */
export const PRINT_WIDTH = 720;
export const INK = { surface: "#ffffff", text: "#111111", muted: "#444444", border: "#e2e2e2" };
