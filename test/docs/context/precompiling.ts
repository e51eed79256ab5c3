export declare class Home {
  id: number;
}
