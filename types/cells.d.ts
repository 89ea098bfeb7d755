// Read by the kernel's compiler for every cell. jstat ships no types, so cells may use it freely.
declare module "jstat";
