export * from '#shared/format';
export { formatBytes } from '#shared/sizes';
