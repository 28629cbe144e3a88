// Which part of a picture is in view.

export type Point = { x: number; y: number };

const [SMALLEST_FIT, LARGEST_FIT] = [0.5, 1.5];
const MARGIN = 24;

export class Camera {
  private svg?: SVGSVGElement;
  private bounds = new DOMRect();
  private centre: Point = { x: 0, y: 0 };
  private zoom = 1;
  /** A view is `held` still while the reader draws, and is `free` once they have moved it themselves. */
  private mode: "fitted" | "held" | "free" = "fitted";

  constructor(private readonly frame: HTMLElement) {
    new ResizeObserver(() => this.settle()).observe(frame);
  }

  /** `shift` is how far the new picture has moved what the reader is drawing on. */
  look(svg: SVGSVGElement, shift?: Point): void {
    const { x, y, width, height } = svg.viewBox.baseVal;
    [this.svg, this.bounds] = [svg, new DOMRect(x, y, width, height)];
    if (shift) {
      this.centre = { x: this.centre.x + shift.x, y: this.centre.y + shift.y };
      if (this.mode === "fitted") this.mode = "held";
    }
    this.settle();
  }

  fit(): void {
    this.mode = "fitted";
    this.settle();
  }

  /** By pixels of the screen. */
  pan(x: number, y: number): void {
    this.centre = { x: this.centre.x - x / this.zoom, y: this.centre.y - y / this.zoom };
    this.mode = "free";
    this.settle();
  }

  magnify(factor: number): void {
    this.zoom = Math.min(4, Math.max(0.05, this.zoom * factor));
    this.mode = "free";
    this.settle();
  }

  /** Moves only if the box is not wholly in view. */
  follow(box: DOMRect): void {
    if (this.shows(box)) return;
    this.centre = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    this.apply();
  }

  fromScreen({ clientX, clientY }: MouseEvent): Point {
    return new DOMPoint(clientX, clientY).matrixTransform(this.svg?.getScreenCTM()?.inverse());
  }

  /** From the corner of the frame. */
  toFrame({ x, y }: Point): Point {
    const view = this.view();
    return { x: (x - view.x) * this.zoom, y: (y - view.y) * this.zoom };
  }

  view(): DOMRect {
    const [width, height] = [this.frame.clientWidth / this.zoom, this.frame.clientHeight / this.zoom];
    return new DOMRect(this.centre.x - width / 2, this.centre.y - height / 2, width, height);
  }

  private shows(box: DOMRect): boolean {
    const view = this.view();
    return box.x >= view.x && box.y >= view.y && box.x + box.width <= view.right && box.y + box.height <= view.bottom;
  }

  private settle(): void {
    if (this.mode === "held" && !this.shows(this.bounds)) this.mode = "fitted";
    if (this.mode === "fitted") {
      const { x, y, width, height } = this.bounds;
      const whole = Math.min((this.frame.clientWidth - MARGIN) / width, (this.frame.clientHeight - MARGIN) / height);
      // A large picture stays legible, and the view follows the run through it.
      this.zoom = Math.min(LARGEST_FIT, Math.max(SMALLEST_FIT, whole));
      this.centre = { x: x + width / 2, y: y + height / 2 };
    }
    this.apply();
  }

  private apply(): void {
    const { x, y, width, height } = this.view();
    this.svg?.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
  }
}
