// The package has types only for its index.
declare module "hyparquet-compressors/src/*.js" {
  export { decompressBrotli, decompressLz4, decompressLz4Raw, gunzip } from "hyparquet-compressors";
}
